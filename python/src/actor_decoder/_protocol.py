"""The messages to and from `actor-decoder decode --pipe`. The command's end, in src/Runner/Pipe, describes them."""

from __future__ import annotations

import os
import struct
from collections.abc import Iterator
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from ._arrays import Ones
from ._child import Child, DecoderError

STATS_RECORD = np.dtype(
    [("status", "<i4"), ("stage", "<i4"), ("rounds", "<i4"), ("hops", "<i4"), ("messages", "<i8"), ("bits", "<i8")])

# The kinds of problems.
_NAMED_CODE, _CODE_OF_MATRICES, _MODEL_FILE, _MODEL_OF_MATRICES = range(4)

_LENGTH = struct.Struct("<Q")
_READY = struct.Struct("<5i")
_ROW_BYTES = struct.Struct("<i")
_REQUEST = struct.Struct("<ii")


class Ready(NamedTuple):
    """What the command tells of its decoder."""

    shot_bits: int
    answer_bits: int
    columns: int  # The qubits of a code, or the faults of a model.
    reads_priors: bool
    counts_messages: bool

    @property
    def answer_bytes(self) -> int:
        return (self.answer_bits + 7) // 8


class Request(NamedTuple):
    """Shots to decode, and room for their results. Every array has an entry for each shot."""

    shots: NDArray[np.uint8]
    erasures: NDArray[np.uint8] | None
    probabilities: NDArray[np.float32] | None
    answers: NDArray[np.uint8]
    stats: NDArray[np.void] | None

    def parts(self, most_bytes: int) -> Iterator[Request]:
        """Cuts it into requests of about that size at most, whose arrays are views of its own."""
        bytes_for_shot = sum(array[:1].nbytes for array in self if array is not None)
        step = max(1, most_bytes // max(1, bytes_for_shot))
        for first in range(0, len(self.shots), step):
            yield Request._make(None if array is None else array[first:first + step] for array in self)


def named_code(name_or_path: str, errors: str, probabilities: NDArray[np.float64]) -> bytes:
    return _number(_NAMED_CODE) + _bytes(os.fsencode(name_or_path)) + _noise(errors, probabilities)


def code_of_matrices(hx: Ones, hz: Ones, errors: str, probabilities: NDArray[np.float64]) -> bytes:
    return _number(_CODE_OF_MATRICES) + _matrix(hx) + _matrix(hz) + _noise(errors, probabilities)


def model_file(name: str, content: bytes) -> bytes:
    return _number(_MODEL_FILE) + _bytes(os.fsencode(name)) + _bytes(content)


def model_of_matrices(checks: Ones, observables: Ones, probabilities: NDArray[np.float64]) -> bytes:
    """A model whose faults are the columns of both matrices."""
    faults = _matrix(checks.transposed()) + _matrix(observables.transposed())
    return _number(_MODEL_OF_MATRICES) + faults + _array(probabilities, "<f8")


def is_code(problem: bytes) -> bool:
    return problem[0] in (_NAMED_CODE, _CODE_OF_MATRICES)


def is_model_file(problem: bytes) -> bool:
    return problem[0] == _MODEL_FILE


def send_problem(child: Child, problem: bytes) -> Ready:
    """Gives a new child its problem, and waits until it can decode."""
    _send(child, problem)
    shot_bits, answer_bits, columns, reads_priors, counts_messages = _READY.unpack(_receive(child, _READY.size))
    return Ready(shot_bits, answer_bits, columns, bool(reads_priors), bool(counts_messages))


def decode(child: Child, request: Request) -> None:
    """Fills in the results of a request, which has at least one shot."""
    shots, erasures, probabilities, answers, stats = request
    parts = [_REQUEST.pack(len(shots), stats is not None)]
    for table in (shots, erasures, probabilities):
        rows = b"" if table is None else table.tobytes()
        parts += [_ROW_BYTES.pack(len(rows) // len(shots)), rows]
    _send(child, *parts)

    reply = _receive(child, answers.nbytes + (0 if stats is None else stats.nbytes))
    answers[...] = np.frombuffer(reply[:answers.nbytes], np.uint8).reshape(answers.shape)
    if stats is not None:
        stats[...] = np.frombuffer(reply[answers.nbytes:], STATS_RECORD)


def _send(child: Child, *parts: bytes) -> None:
    child.write(memoryview(b"".join([_LENGTH.pack(sum(map(len, parts))), *parts])))


def _receive(child: Child, length: int) -> memoryview:
    message = memoryview(bytearray(_LENGTH.size + length))
    child.read(message)
    if _LENGTH.unpack_from(message) != (length,):
        raise DecoderError("the command's reply has the wrong length, so it is of another version than this package")
    return message[_LENGTH.size:]


def _noise(errors: str, probabilities: NDArray[np.float64]) -> bytes:
    has_paulis = probabilities.ndim == 2
    are_alike = probabilities.shape in ((), (1, 3))
    return _bytes(errors.encode()) + _number(are_alike) + _number(has_paulis) + _array(probabilities, "<f8")


def _matrix(matrix: Ones) -> bytes:
    """The number of columns, where each row starts, and the columns of the ones, ascending in each row."""
    order = np.lexsort((matrix.columns, matrix.rows))
    starts = np.searchsorted(matrix.rows[order], np.arange(matrix.shape[0] + 1))
    return _number(matrix.shape[1]) + _array(starts, "<i4") + _array(matrix.columns[order], "<i4")


def _array(values: NDArray[Any], dtype: str) -> bytes:
    return _number(values.size) + values.astype(dtype).tobytes()


def _bytes(content: bytes) -> bytes:
    return _number(len(content)) + content


def _number(value: int) -> bytes:
    """Seven bits to a byte, lowest first. The top bit says that more follow."""
    encoded = bytearray()
    while value >= 0x80:
        encoded.append(value & 0x7F | 0x80)
        value >>= 7
    encoded.append(value)
    return bytes(encoded)
