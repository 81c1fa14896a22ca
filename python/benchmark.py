"""Measures what Python adds to the command: `python benchmark.py`, with the wheel installed, on a machine that is otherwise idle.

Every figure is wall time, and the median of runs that are made in turns.
"""

from __future__ import annotations

import argparse
import statistics
import subprocess
import tempfile
import time
from collections.abc import Callable
from pathlib import Path
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

import actor_decoder_command
from actor_decoder import Decoder


class Workload(NamedTuple):
    code: str
    decoder: str
    p: float


WORKLOADS = [Workload("lrz-432-20-22", "parallel", 0.01), Workload("lrz-144-12-11", "soft", 0.03)]


def seconds(action: Callable[[], object]) -> float:
    start = time.perf_counter()
    action()
    return time.perf_counter() - start


def sample_syndromes(workload: Workload, shots: int, folder: Path) -> NDArray[np.uint8]:
    subprocess.run(
        [actor_decoder_command.path(), "export", "--code", workload.code, "--out", folder], check=True, capture_output=True)
    (checks, qubits), *ones = np.loadtxt(folder / "hz.mtx", comments="%", dtype=int, usecols=(0, 1))
    errors = np.random.default_rng(1).random((qubits, shots), np.float32) < workload.p
    syndromes = np.zeros((checks, shots), np.uint8)
    for check, qubit in ones:
        syndromes[check - 1] ^= errors[qubit - 1]
    return np.ascontiguousarray(syndromes.T)


def measure(workload: Workload, shots: int, runs: int, commands: dict[str, str], folder: Path) -> None:
    syndromes = sample_syndromes(workload, shots, folder)
    np.packbits(syndromes, axis=1, bitorder="little").tofile(folder / "in.b8")
    flags = (f"decode --code {workload.code} --decoder {workload.decoder} --p {workload.p} --engine direct --threads 1 "
             "--in in.b8 --in-format b8 --out out.b8 --out-format b8").split()

    times: dict[str, list[float]] = {name: [] for name in [*commands, "ready", "first", "later", "lone", "quiet"]}
    quiet = np.zeros_like(syndromes[0])
    lone_shots = syndromes[:10_000]
    for _ in range(runs):
        for name, command in commands.items():
            times[name].append(seconds(lambda: subprocess.run([command, *flags], cwd=folder, check=True, capture_output=True)))
        start = time.perf_counter()
        with Decoder.from_code(workload.code, decoder=workload.decoder, error_probabilities=workload.p, threads=1) as decoder:
            times["ready"].append(time.perf_counter() - start)
            for name in ("first", "later"):
                times[name].append(seconds(lambda: decoder.decode_batch(syndromes)))
            times["lone"].append(seconds(lambda: [decoder.decode(shot) for shot in lone_shots]) / len(lone_shots))
            times["quiet"].append(seconds(lambda: [decoder.decode(quiet) for _ in lone_shots]) / len(lone_shots))
            corrections = decoder.decode_batch(lone_shots, bit_packed_predictions=True)
        if not (folder / "out.b8").read_bytes().startswith(corrections.tobytes()):
            raise SystemExit("the command and Python give different corrections")

    median = {name: statistics.median(values) for name, values in times.items()}
    own, first, ready = median["the command"], median["first"], median["ready"]
    in_batch = median["later"] / shots
    print(f"{workload.code}, {workload.decoder}, p = {workload.p}, {shots:,} shots, one thread")
    for name in commands:
        print(f"  {name + ', from file to file':<42}{median[name]:7.3f} s")
    print(f"  {'a decoder is ready':<42}{ready:7.3f} s")
    print(f"  {'its first decode_batch':<42}{first:7.3f} s   {first / own:.2f} times the command")
    print(f"  {'both together':<42}{ready + first:7.3f} s   {(ready + first) / own:.2f} times the command")
    print(f"  {'a later decode_batch':<42}{median['later']:7.3f} s   {1e6 * in_batch:.1f} us a shot")
    print(f"  {'a lone decode':<42}{1e6 * median['lone']:7.1f} us  {1e6 * (median['lone'] - in_batch):.1f} us more")
    print(f"  {'a lone decode of an empty syndrome':<42}{1e6 * median['quiet']:7.1f} us")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--shots", type=int, default=100_000)
    parser.add_argument("--runs", type=int, default=3)
    parser.add_argument("--compare", type=Path, metavar="COMMAND", help="another build of actor-decoder to time as well")
    arguments = parser.parse_args()

    commands = {"the command": actor_decoder_command.path()}
    if arguments.compare is not None:
        commands["the other build"] = str(arguments.compare.resolve())
    for workload in WORKLOADS:
        with tempfile.TemporaryDirectory() as folder:
            measure(workload, arguments.shots, arguments.runs, commands, Path(folder))


if __name__ == "__main__":
    main()
