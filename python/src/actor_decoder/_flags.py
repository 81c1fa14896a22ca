"""Turns keyword arguments into the command's flags, and the flags in its messages back into keywords."""

from __future__ import annotations

import os
import re
from collections.abc import Iterable, Mapping

import numpy as np


def flags_of(keywords: Mapping[str, object]) -> list[str]:
    """`max_rounds=5` gives `--max-rounds=5`. A list repeats its flag, True gives it alone, and None or False leave it out."""
    flags = []
    for keyword, value in keywords.items():
        flag = "--" + keyword.replace("_", "-")
        if isinstance(value, (bool, np.bool_)):
            flags += [flag] if value else []
        elif value is not None:
            texts = [_text(each) for each in listed(value)]
            if not texts or "" in texts:
                raise ValueError(f"{keyword} is empty")
            flags += [f"{flag}={text}" for text in texts]
    return flags


def listed(value: object) -> list[object]:
    """The items of a list, tuple, range or array, or else the value itself."""
    if isinstance(value, np.ndarray):
        return list(value.ravel().tolist())
    if isinstance(value, Iterable) and not isinstance(value, (str, bytes)):
        return list(value)
    return [value]


def with_keywords(message: str, keywords: Iterable[str]) -> str:
    """A message of the command, with the flags of these keywords spelled as in Python."""
    keyword_of_flag = {"--" + keyword.replace("_", "-"): keyword for keyword in keywords}
    return re.sub(r"(?<![\w-])--[a-z-]+", lambda flag: keyword_of_flag.get(flag[0], flag[0]), message)


def _text(value: object) -> str:
    return os.fsdecode(value) if isinstance(value, (bytes, os.PathLike)) else str(value)
