"""What a cell of a list can hold."""

import re
from dataclasses import dataclass


@dataclass(frozen=True)
class Unreadable:
    """A cell that holds something other than a value, which must not pass for an empty one."""

    reason: str


Cell = str | float | bool | Unreadable
"""An empty cell is the empty string."""


def tidy(text: str) -> str:
    return " ".join((text if text.isascii() else re.sub("[\u200b\ufeff]", "", text)).split())
