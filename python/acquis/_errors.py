"""What went wrong, in the words of Python."""

import json
import re
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass
from typing import Any

from . import _native

# The engine's advice names the flags of the command. Each has a keyword here.
_TAKES_PAIRS = "map|unit|set|if-blank|alias"
_OTHERS = "by|ignore|under|date-order|decimal-mark|as-known-on|date|fuel|purpose|reading"
_ARGUMENT = r"'(.*?)'|(\w+=\w[\w/]*|[0-9][0-9-]*|(?:point|comma|dmy|mdy|procedure|[A-Z]+)\b)"
_FLAG = re.compile(rf"\B--({_TAKES_PAIRS}|{_OTHERS})\b(?!-)(?: (?:{_ARGUMENT}))?")


@dataclass(frozen=True)
class Problem:
    """One thing that is wrong with a file or a case."""

    code: str
    """A stable code, such as `unknown-fuel`."""
    message: str
    help: str | None = None
    file: str | None = None
    line: int | None = None
    column: int | None = None
    fields: tuple[str, ...] = ()
    """The inputs or settings that are at fault."""


class Error(Exception):
    """Why something could not be computed. `problems` has each cause, with its place."""

    def __init__(self, text: str, problems: Sequence[Problem] = ()) -> None:
        super().__init__(text)
        self.problems = list(problems)


class BatchWarning(UserWarning):
    """A batch refused some rows, or read its table in a way that should be checked."""


def in_keywords(advice: str) -> str:
    def keyword(flag: re.Match[str]) -> str:
        name, argument = flag[1].replace("-", "_"), flag[2] or flag[3]
        if argument is None:
            return f"{name}="
        key, sign, value = argument.partition("=")
        if sign and flag[1] in _TAKES_PAIRS.split("|"):
            return f"{name}={{{key!r}: {value!r}}}"
        return f"{name}={argument!r}"

    return _FLAG.sub(keyword, advice)


def error(code: str, message: str, help: str, field: str | None = None) -> Error:
    problem = Problem(code, message, help, fields=() if field is None else (field,))
    return Error(f"error[{code}]: {message}\n = help: {help}", [problem])


def _problem(tree: dict[str, Any]) -> Problem:
    advice = tree["help"] and in_keywords(tree["help"])
    place = tree["file"], tree["line"], tree["column"]
    return Problem(tree["code"], tree["message"], advice, *place, tuple(tree["fields"]))


@contextmanager
def refusals() -> Iterator[None]:
    """Raises the engine's refusal as an `Error`."""
    try:
        yield
    except _native.Refusal as refusal:
        text, problems = refusal.args
        raise Error(in_keywords(text), [_problem(tree) for tree in json.loads(problems)]) from None
