"""Failures that users can act on, and the wording they share."""

from collections.abc import Iterable
from difflib import get_close_matches
from importlib import import_module
from types import ModuleType


def encodable(text: str) -> str:
    """File names in another encoding reach Python as lone surrogates, which nothing can store."""
    return text if text.isascii() else text.encode(errors="backslashreplace").decode()


class HxpipeError(Exception):
    """A failure whose message is complete without a traceback."""


class InputError(HxpipeError, ValueError):
    """A fault in what the user wrote; `key` names the entry when there is one."""

    def __init__(self, problem: str, key: str = "") -> None:
        problem, key = encodable(problem), encodable(key)
        super().__init__(f"{key}: {problem}" if key else problem)
        self.problem = problem
        self.key = key


def suggestion(word: str, known: Iterable[str]) -> str:
    """A sentence that offers the nearest known word, or else lists them all."""
    choices = list(known)
    by_spelling = {choice.lower(): choice for choice in choices}
    if nearest := get_close_matches(word.lower()[:200], by_spelling, n=1):
        return f'Did you mean "{by_spelling[nearest[0]]}"?'
    return f"Choose from: {', '.join(choices)}."


def import_extra(module: str, extra: str) -> ModuleType:
    """Import an optional dependency, or say how to install it."""
    try:
        return import_module(module)
    except ImportError as error:
        raise HxpipeError(
            f'this needs the "{extra}" extra. Install it from the hxpipe folder with: '
            f'pip install ".[{extra}]"'
        ) from error
