"""How the decoding of shots went."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

# In the order of the command's DecodeStatus and DecodeStage.
_STATUSES = np.array(["converged", "stalled", "round_limit", "inconsistent"])
_STAGES = np.array(["local", "restart", "osd"])


class ShotStats(NamedTuple):
    """How one shot went.

    Attributes:
        status: "converged", "stalled", "round_limit", or "inconsistent" where redundant checks contradict each other.
        stage: What ended the shot: "local", "restart", or "osd", which is global.
        rounds: The rounds that it took.
        messages: The messages between vertices. This and the next two are None unless the engine is "actors".
        bits: Their payload.
        hops: The steps in which a message crossed an edge.
    """

    status: str
    stage: str
    rounds: int
    messages: int | None
    bits: int | None
    hops: int | None


class BatchStats(NamedTuple):
    """The fields of `ShotStats`, as arrays with an entry for each shot. `pandas.DataFrame(stats._asdict())` takes them."""

    status: NDArray[np.str_]
    stage: NDArray[np.str_]
    rounds: NDArray[np.int64]
    messages: NDArray[np.int64] | None
    bits: NDArray[np.int64] | None
    hops: NDArray[np.int64] | None


def batch_stats(records: NDArray[np.void], counts_messages: bool) -> BatchStats:
    messages, bits, hops = (records[name].astype(np.int64) if counts_messages else None for name in ("messages", "bits", "hops"))
    return BatchStats(
        _STATUSES[records["status"]], _STAGES[records["stage"]], records["rounds"].astype(np.int64), messages, bits, hops)


def shot_stats(record: np.void, counts_messages: bool) -> ShotStats:
    messages, bits, hops = (int(record[name]) if counts_messages else None for name in ("messages", "bits", "hops"))
    return ShotStats(
        str(_STATUSES[record["status"]]), str(_STAGES[record["stage"]]), int(record["rounds"]), messages, bits, hops)
