"""Runs `actor-decoder simulate`, and reads its stats file."""

from __future__ import annotations

import codecs
import collections
import csv
import io
import json
import os
import shutil
import sys
import tempfile
from collections.abc import Mapping, Sequence
from decimal import Decimal
from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from . import _arrays, _models
from ._arrays import Matrix
from ._child import Child
from ._decoder import OPTIONS, with_default_engine
from ._flags import flags_of
from ._models import Model

# The command's limit on a line of a stats file.
_LONGEST_LINE = 1 << 20


class TaskRow(dict[str, Any]):
    """The totals of one task, with the fields of `sinter.TaskStats` both as keys and as attributes.

    So sinter's plotting functions and `pandas.json_normalize` take a list of rows, and `sinter.TaskStats(**row)` converts one.
    """

    strong_id: str
    decoder: str
    json_metadata: Any
    shots: int
    errors: int
    discards: int
    seconds: float
    custom_counts: collections.Counter[str]

    def __getattr__(self, name: str) -> Any:
        try:
            return self[name]
        except KeyError:
            raise AttributeError(f"a row has no field {name!r}; its fields are {', '.join(self)}") from None


def simulate(
    code: str | os.PathLike[str] | Sequence[str | os.PathLike[str]] | None = None,
    *,
    hx: Matrix | str | os.PathLike[str] | None = None,
    hz: Matrix | str | os.PathLike[str] | None = None,
    dem: Model | Sequence[Model] | Mapping[str, Model] | None = None,
    priors: ArrayLike | os.PathLike[str] | None = None,
    out: str | os.PathLike[str] | None = None,
    **options: object,
) -> list[TaskRow]:
    """Samples errors, decodes and judges them, and returns a row for each task.

    Args:
        code: A built-in code's name or a code file's path, or a list of them.
        hx: In place of `code`, the checks that detect Z errors: a dense or sparse matrix, or a path.
        hz: With `hx`, the checks that detect X errors.
        dem: In place of `code`, a detector error model as `Decoder.from_detector_error_model` takes it, a list of them, or a
            dict from names to models. A name such as "d=5,p=0.001" becomes metadata, as a file's name does.
        priors: In place of `p`, a number or a row (px, py, pz) for each qubit, or the path of a priors file.
        out: A stats file in sinter's format. It is saved every second, and the same call continues it. As in
            `sinter.collect`, the rows returned are then those of the whole file.
        options: Any other flag of `actor-decoder simulate`, such as `noise="depolarizing"`, `p=[0.04, 0.05]`,
            `decoder=["soft", "bposd"]`, `max_shots=10**6`, `max_errors=100` or `seed=7`. The default engine is "direct".

    Raises:
        ValueError: An argument or a file is wrong.
        DecoderError: The run failed.
    """
    if out is not None and os.fspath(out) == "-":
        raise ValueError("out must be a file")

    # Not a TemporaryDirectory, which a fork by another thread would remove when it exits.
    folder = Path(tempfile.mkdtemp(prefix="actor-decoder-"))
    try:
        stats_file = folder / "stats.csv" if out is None else Path(out)
        _run({
            "code": code,
            "hx": _matrix_file(hx, "hx", folder),
            "hz": _matrix_file(hz, "hz", folder),
            "dem": _model_files(dem, folder),
            "priors": _priors_file(priors, folder),
            "out": stats_file,
            **with_default_engine(options),
        })
        return _read_totals(stats_file)
    finally:
        shutil.rmtree(folder, ignore_errors=True)


def _run(keywords: Mapping[str, object]) -> None:
    child = Child(["simulate", *flags_of(keywords)], [*keywords, *OPTIONS, "p", "noise", "cycles"], piped=False)
    try:
        child.wait()
        if notices := child.notices():
            print(notices, file=sys.stderr)
    finally:
        child.kill()


def _priors_file(priors: ArrayLike | os.PathLike[str] | None, folder: Path) -> str | os.PathLike[str] | None:
    """The path of each qubit's probabilities, which are written if they are no file yet."""
    if priors is None or isinstance(priors, (str, os.PathLike)):
        return priors
    table = _arrays.probabilities_of(priors, "priors")
    if table.ndim == 0 or table.shape[1:] not in ((), (3,)):
        raise ValueError(f"priors has the shape {table.shape}, but must have a number or a row (px, py, pz) for each qubit")
    path = folder / "priors.txt"
    np.savetxt(path, table)
    return path


def _matrix_file(matrix: Matrix | str | os.PathLike[str] | None, name: str, folder: Path) -> str | os.PathLike[str] | None:
    """The path of a matrix, which is written in MatrixMarket's format if it is no file yet."""
    if matrix is None or isinstance(matrix, (str, os.PathLike)):
        return matrix
    ones = _arrays.ones_of(matrix, name)
    path = folder / f"{name}.mtx"
    header = f"%%MatrixMarket matrix coordinate pattern general\n{ones.shape[0]} {ones.shape[1]} {len(ones.rows)}"
    np.savetxt(path, np.column_stack([ones.rows, ones.columns]) + 1, fmt="%d", header=header, comments="")
    return path


def _model_files(dem: Model | Sequence[Model] | Mapping[str, Model] | None, folder: Path) -> list[str] | None:
    """The paths of models. Those that are no files yet, or that get a name of their own, are written."""
    if dem is None:
        return None
    if isinstance(dem, Mapping):
        return [_write_model(model, name, folder) for name, model in dem.items()]
    if isinstance(dem, (list, tuple)):
        return [_models.path_of(model) or _write_model(model, f"model-{index}", folder) for index, model in enumerate(dem)]
    return [_models.path_of(dem) or _write_model(dem, "model", folder)]


def _write_model(model: object, name: str, folder: Path) -> str:
    if not isinstance(name, str) or not name or Path(name).name != name:
        raise ValueError(f"a model's name must be text that could name a file, not {name!r}")
    source = _models.path_of(model)
    path = folder / f"{name}.dem"
    path.write_bytes(_models.text_of(model) if source is None else Path(source).read_bytes())
    return str(path)


def _read_totals(path: Path) -> list[TaskRow]:
    """Sums the rows of each task in a stats file, which the command has just checked."""
    totals: dict[str, TaskRow] = {}
    for line in _read_lines(path):
        row = totals.get(line["strong_id"])
        if row is None:
            row = totals[line["strong_id"]] = TaskRow(
                strong_id=line["strong_id"], decoder=line["decoder"], json_metadata=json.loads(line["json_metadata"] or "null"),
                shots=0, errors=0, discards=0, seconds=0.0, custom_counts=collections.Counter())
        # A spreadsheet may have saved a count as 100.0 or 1E+06, and the seconds with a decimal comma.
        for count in ("shots", "errors", "discards"):
            row[count] += int(Decimal(line[count]))
        row["seconds"] += float(line["seconds"].replace(",", "."))
        row.custom_counts.update(json.loads(line.get("custom_counts") or "{}"))
    return list(totals.values())


def _read_lines(path: Path) -> list[dict[str, str]]:
    """The lines of a stats file by their columns' names, without titles, blank lines and repeated headers."""
    lines = []
    header: list[str] = []
    content = path.read_bytes()
    is_utf16 = content.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE))
    text = content.decode("utf-16" if is_utf16 else "utf-8", errors="replace").replace("\ufeff", "")

    # A row that counts failures by their observables can pass the default limit.
    csv.field_size_limit(max(csv.field_size_limit(), _LONGEST_LINE))
    for padded in csv.reader(io.StringIO(text, newline=""), skipinitialspace=True):
        cells = [cell.strip() for cell in padded]
        names = [cell.lower() for cell in cells]
        if "strong_id" in names:
            header = names
        elif header and any(cells):
            lines.append(dict(zip(header, cells)))
    return lines
