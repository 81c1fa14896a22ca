"""Tells the ways of giving a detector error model apart."""

from __future__ import annotations

import os
import re
from typing import Protocol, Union

_START_OF_TEXT = re.compile(r"\s*(#|$|(error|detector|logical_observable|shift_detectors|repeat)[\s(\[])", re.IGNORECASE)


class StimModel(Protocol):
    """A `stim.DetectorErrorModel`, whose `str` is its text."""

    @property
    def num_errors(self) -> int:
        ...


class StimCircuit(Protocol):
    """A `stim.Circuit`."""

    def detector_error_model(self, *, approximate_disjoint_errors: bool) -> StimModel:
        ...


Model = Union[StimModel, str, "os.PathLike[str]"]


def path_of(model: object) -> str | None:
    """The path of a model that is given as one, or else None."""
    if isinstance(model, os.PathLike):
        return os.fsdecode(model)
    if isinstance(model, str) and "\n" not in model and (os.path.isfile(model) or not _START_OF_TEXT.match(model)):
        return model
    return None


def text_of(model: object) -> bytes:
    """The text of a model that is not given as a path."""
    if isinstance(model, str) or hasattr(model, "num_errors"):
        return str(model).encode()
    if hasattr(model, "detector_error_model"):
        raise ValueError("dem is a circuit; give circuit.detector_error_model()")
    raise ValueError(f"dem must be a stim.DetectorErrorModel, its text or a path, not {type(model).__name__}")
