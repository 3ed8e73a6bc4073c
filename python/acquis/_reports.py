"""Traces and reports. Each prints as text, and shows itself in a notebook."""

import datetime
import html
import json
from dataclasses import dataclass
from decimal import Decimal
from functools import cached_property
from typing import Any, Literal, NamedTuple, get_args

from . import _native

Format = Literal["text", "json", "markdown", "html"]

# A frame keeps the page's styles from the notebook's, and lets no script run in it.
_FRAME = (
    '<iframe title="Acquis report" sandbox="allow-same-origin allow-popups allow-popups-to-escape-sandbox" '
    'style="width: 100%; height: 40rem; border: 0; background: white" '
    "onload=\"this.style.height = (this.contentDocument.documentElement.scrollHeight || 640) + 'px'\" "
    'srcdoc="{}"></iframe>'
)


@dataclass(frozen=True)
class _Written:
    """What is left of a report or a trace once it is pickled."""

    texts: dict[str, str]
    has_passed: bool

    def render(self, format: str) -> str:
        return self.texts[format]

    def passed(self) -> bool:
        return self.has_passed


class _Shown:
    _own: _native.Report | _native.Trace | _Written

    def __getstate__(self) -> dict[str, Any]:
        texts = {format: self.render(format) for format in get_args(Format)}
        return vars(self) | {"_own": _Written(texts, bool(self))}

    def render(self, format: Format = "text") -> str:
        """The same that the command writes in this format."""
        return self._own.render(format)

    @cached_property
    def data(self) -> dict[str, Any]:
        """Its JSON, in which numbers are text so that no digit is lost."""
        tree: dict[str, Any] = json.loads(self.render("json"))
        return tree

    def __str__(self) -> str:
        return self.render()

    def _repr_html_(self) -> str:
        return _FRAME.format(html.escape(self.render("html")))

    def _repr_markdown_(self) -> str:
        return self.render("markdown")


class Report(_Shown):
    """A comparison, a diff, a verification, or the summary of a batch."""

    _own: _native.Report | _Written

    def __init__(self, own: _native.Report) -> None:
        self._own = own

    @property
    def passed(self) -> bool:
        """False if a trace is not confirmed, or if a batch refused a row."""
        return self._own.passed()

    def __bool__(self) -> bool:
        return self.passed

    def __repr__(self) -> str:
        return self.render()


class Notice(NamedTuple):
    """Something to know about a result."""

    code: str
    message: str


def _typed(value: Any, kind: str) -> Any:
    if isinstance(value, list):
        return [_typed(item, kind) for item in value]
    if kind == "number":
        return Decimal(value)
    return datetime.date.fromisoformat(value) if kind == "date" else value


class Trace(_Shown):
    """A computed case. `render("json")` gives what can be stored, and verified later."""

    version: str
    """The version that was applied."""
    results: dict[str, Any]
    """Each result that arises: a `Decimal`, a `bool`, a `str`, a `date`, or a list of them."""
    units: dict[str, str | None]
    notices: list[Notice]

    def __init__(self, own: _native.Trace) -> None:
        self._own = own
        brief = json.loads(own.brief())
        self.version = brief["version"]
        self.results = {name: _typed(brief["results"][name]["value"], kind) for name, kind in own.kinds()}
        self.units = {name: result.get("unit") for name, result in brief["results"].items()}
        self.notices = [Notice(notice["code"], notice["message"]) for notice in brief["notices"]]

    def __repr__(self) -> str:
        codes = [notice.code for notice in self.notices]
        return f"<Trace under {self.version}: {self.results}, notices {codes}>"
