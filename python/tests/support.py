"""Small problems, and ways to run the command and to watch processes."""

import subprocess
import sys
import textwrap
import time

import numpy as np
import psutil

import actor_decoder_command

CODE = "lrz-144-12-11"
QUBITS = 144

HAMMING = np.array([[1, 0, 1, 0, 1, 0, 1], [0, 1, 1, 0, 0, 1, 1], [0, 0, 0, 1, 1, 1, 1]], np.uint8)

# A repetition code of five bits, whose observable is the first bit.
REPETITION_DEM = """
error(0.1) D0 L0
error(0.1) D0 D1
error(0.1) D1 D2
error(0.1) D2 D3
error(0.1) D3
"""


class FakeStimModel:
    """Has what the package uses of a stim.DetectorErrorModel."""

    num_errors = 5

    def __str__(self):
        return REPETITION_DEM


def random_bits(shots, width, p, seed=1):
    return (np.random.default_rng(seed).random((shots, width)) < p).astype(np.uint8)


def syndromes_of(errors, checks):
    return np.asarray(errors @ checks.T % 2, np.uint8)


def packed(bits):
    return np.packbits(bits, axis=1, bitorder="little")


def run_command(*arguments, stdin=b""):
    """The standard output of the command."""
    done = subprocess.run([actor_decoder_command.path(), *map(str, arguments)], input=stdin, capture_output=True)
    assert done.returncode == 0, done.stderr.decode()
    return done.stdout


def start_script(script, **popen_options):
    """Starts Python on a script, whose printed lines can be read as they come."""
    command = [sys.executable, "-u", "-c", textwrap.dedent(script)]
    return subprocess.Popen(command, stdout=subprocess.PIPE, text=True, **popen_options)


def started_by(action):
    """What an action returns, and the one child process that it starts."""
    before = set(psutil.Process().children())
    result = action()
    (child,) = set(psutil.Process().children()) - before
    return result, child


def has_ended(process):
    try:
        return not process.is_running() or process.status() == psutil.STATUS_ZOMBIE
    except psutil.NoSuchProcess:
        return True


def wait_until(condition, seconds=60):
    deadline = time.monotonic() + seconds
    while not condition():
        assert time.monotonic() < deadline, "the condition did not come about"
        time.sleep(0.02)


def wait_until_busy(process):
    """Waits until a process has worked for a while longer."""
    before = process.cpu_times().user
    wait_until(lambda: process.cpu_times().user > before + 0.3)
