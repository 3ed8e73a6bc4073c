"""The rules, and all that can be asked of them."""

import datetime
import json
import operator
import os
import warnings
from collections.abc import Iterable, Mapping, Sequence
from pathlib import Path
from typing import TYPE_CHECKING, Any, Literal, Protocol, TypedDict, TypeVar

from . import _native
from ._errors import BatchWarning, error, in_keywords, refusals
from ._frames import frame_of, held
from ._reports import Report, Trace
from ._values import plain, text

if TYPE_CHECKING:
    from typing_extensions import Unpack

Table = TypeVar("Table")
Day = str | datetime.date | int
File = str | os.PathLike[str]

# The notices that a row or a group may not be what was meant.
_OF_THE_TABLE = {"possible_total", "unassigned_rows", "similar_group", "rows_out_of_order", "row_left_out"}


class Inputs(Protocol):
    """A dict, or a row of a pandas table."""

    def items(self) -> Iterable[tuple[Any, object]]: ...


class Settings(TypedDict, total=False):
    """The keys of a case besides its inputs, and how its tables are read."""

    date: Day | None
    date_order: str | None
    fuel: str | None
    purpose: str | None
    reading: str | None
    as_known_on: Day | None
    decimal_mark: str | None
    ignore: str | Sequence[str] | None


class BatchOptions(Settings, total=False):
    """Each is the flag of `acquis batch` that has its name."""

    under: str | Sequence[str] | None
    against: "Rules | File | None"
    by: str | Sequence[str] | None
    map: Mapping[str, str | int] | None
    unit: Mapping[str, str] | None
    set: Mapping[str, object] | None
    if_blank: Mapping[str, object] | None
    alias: Mapping[Any, str] | None
    results: str | Sequence[str] | None
    threads: int | None
    histogram: bool
    numbers: Literal["decimal", "float", "text"]


def _check_keywords(given: Mapping[str, object], known: Any) -> None:
    for key in given:
        if key not in known.__annotations__:
            advice = "an input's value goes under `inputs`, or for a batch under `set`"
            raise TypeError(f"there is no keyword {key!r}; {advice}")


def _texts(name: str, values: object) -> list[str]:
    """One value, several or none."""
    if values is None:
        return []
    is_several = isinstance(values, Iterable) and not isinstance(values, str)
    items: Any = values if is_several else [values]
    return [text(name, item) for item in items]


def _pairs(name: str, pairs: object) -> list[tuple[str, str]]:
    if not isinstance(pairs, Mapping | None):
        raise TypeError(f"`{name}` takes a dict, and not a {type(pairs).__name__}")
    return [(text(name, key), text(name, value)) for key, value in (pairs or {}).items()]


def _from_here(value: object) -> object:
    """A file that a keyword names is where Python would find it, and not beside the case file."""
    is_file = isinstance(value, str) and os.path.splitext(value)[1][1:].isalpha() and os.path.isfile(value)
    return Path(str(value)) if is_file else value


def _case(procedure: File, inputs: Inputs | None, **settings: Any) -> _native.Case:
    """`procedure` is a name, or the path of a case file."""
    is_file = not isinstance(procedure, str) or procedure.lower().endswith((".yaml", ".yml", ".json"))
    mark, ignore = settings.pop("decimal_mark", None), _texts("ignore", settings.pop("ignore", None))
    keys = {"procedure": None if is_file else procedure, **settings}
    given = [(key, text(key, value)) for key, value in keys.items() if value is not None]
    named = [] if inputs is None else [(str(name), value) for name, value in inputs.items()]
    values = [(name, plain(name, _from_here(value) if is_file else value, held)) for name, value in named]
    return _native.Case(procedure if is_file else None, given, values, mark, ignore)


def _doubts(summary: Mapping[str, Any]) -> list[str]:
    """What the command would have shown, and a user should not miss."""
    noun = "group" if "groups" in summary else "row"
    doubts = []
    for kind in summary["errors"]:
        advice = f" ({kind['help']})" if kind["help"] else ""
        first = f"the first at position {kind['first_row'] - 1}: {kind['message']}{advice}"
        doubts.append(f"{kind['rows']} of {summary['rows']} {noun}s are refused, {first}")
    for code in _OF_THE_TABLE & summary["notices"].keys():
        doubts.append(f"{summary['notices'][code]} of {summary['rows']} {noun}s have the notice `{code}`")
    for unfed in summary["unfed_inputs"]:
        if unfed["near_miss"]:
            advice = f"give --map '{unfed['input']}={unfed['near_miss']}'"
            doubts.append(f"No column feeds `{unfed['input']}`. If `{unfed['near_miss']}` is meant, {advice}")
    return [in_keywords(doubt) for doubt in doubts + summary["remarks"]]


class Rules:
    """The built-in rules, or those of a folder. They can be shared between threads."""

    def __init__(self, folder: File | None = None) -> None:
        with refusals():
            self._own = _native.Rules(folder)
        self._folder = None if folder is None else os.path.abspath(folder)

    def __reduce__(self) -> tuple[type["Rules"], tuple[str | None]]:
        """Another process reads the folder again."""
        return Rules, (self._folder,)

    def __repr__(self) -> str:
        return f"<Rules for {', '.join(self.procedures())}>"

    def procedures(self) -> dict[str, str]:
        """What can be computed: each name, with its title."""
        return dict(self._own.procedures())

    def template(self, procedure: str, *, under: str | None = None, **settings: "Unpack[Settings]") -> str:
        """A case file to fill in, which explains each input."""
        _check_keywords(settings, Settings)
        with refusals():
            return self._own.template(_case(procedure, None, under=under, **settings))

    def run(
        self,
        procedure: File,
        *,
        inputs: Inputs | None = None,
        under: str | None = None,
        title: str | None = None,
        **settings: "Unpack[Settings]",
    ) -> Trace:
        """Computes a case. In place of a procedure it takes a case file, whose keys the keywords replace."""
        _check_keywords(settings, Settings)
        with refusals():
            return Trace(self._own.run(_case(procedure, inputs, under=under, title=title, **settings)))

    def compare(
        self,
        procedure: File,
        *,
        inputs: Inputs | None = None,
        under: str | Sequence[str] | None = None,
        on: Day | Iterable[Day] | None = None,
        readings: bool = False,
        against: "Rules | File | None" = None,
        **settings: "Unpack[Settings]",
    ) -> Report:
        """Computes a case under several versions, on several days or against a draft, and says why results move."""
        _check_keywords(settings, Settings)
        for several, single, is_given in (("on", "date", on is not None), ("readings", "reading", readings)):
            if is_given and settings.get(single) is not None:
                raise error("usage", f"`{several}` takes the place of `{single}`", "give one of the two")
        with refusals():
            case = _case(procedure, inputs, **settings)
            sides = _texts("under", under), _texts("on", on), readings, self._draft(against)
            return Report(self._own.compare(case, *sides))

    def diff(
        self,
        old: str | None = None,
        new: str | None = None,
        *,
        against: "Rules | File | None" = None,
        as_known_on: Day | None = None,
    ) -> Report:
        """What the law changed: by one version, between two, or by a draft."""

        def known(rules: _native.Rules) -> _native.Rules:
            return rules if as_known_on is None else rules.as_known_on(text("as_known_on", as_known_on))

        with refusals():
            draft = self._draft(against)
            if old is not None and draft is None:
                return Report(known(self._own).diff(old, new))
            if old is None and new is None and draft is not None:
                return Report(known(self._own).diff_against(known(draft)))
        raise error("usage", "a diff is of versions, or of a draft", "give one or two versions, or `against`")

    def verify(self, trace: Trace | Mapping[str, Any] | File, *tables: File) -> Report:
        """Recomputes a trace, its JSON or its file, and checks every value in it.

        `tables` are the files of the long tables that it rests on, unless they lie beside it.
        """
        if isinstance(trace, Trace):
            trace = trace.render("json")
        elif isinstance(trace, Mapping):
            trace = json.dumps(trace)
        if isinstance(trace, str) and trace.lstrip().startswith("{"):
            name, content, folder = "the trace", trace.encode(), Path()
        else:
            path = Path(trace)
            try:
                name, content, folder = str(path), path.read_bytes(), path.parent
            except OSError as cause:
                message = f"cannot read {path}: {cause.strerror}"
                raise error("file", message, "give a trace, its JSON or its file") from cause
        with refusals():
            return Report(self._own.verify(name, content, [*tables, folder]))

    def batch(self, frame: Table, procedure: str, **options: "Unpack[BatchOptions]") -> Table:
        """Computes each row of a pandas, Polars or Arrow table, and gives it back with the results.

        A row that is refused keeps its place, with the cause under `error`, and raises a `BatchWarning`.
        """
        table, summary, doubts = self._batch(frame, procedure, options)
        for doubt in _doubts(summary.data) + doubts:
            warnings.warn(doubt, BatchWarning, stacklevel=2)
        return table

    def batch_with_summary(
        self, frame: Table, procedure: str, **options: "Unpack[BatchOptions]"
    ) -> tuple[Table, Report]:
        """The same, with the summary in place of its warnings: how the table was read, and any impact."""
        table, summary, doubts = self._batch(frame, procedure, options)
        for doubt in doubts:
            warnings.warn(doubt, BatchWarning, stacklevel=2)
        return table, summary

    def _batch(self, table: Table, procedure: str, options: BatchOptions) -> tuple[Table, Report, list[str]]:
        _check_keywords(options, BatchOptions)
        frame = frame_of(table)
        if frame is None:
            advice = (
                "collect it first" if hasattr(table, "collect") else "give a pandas, Polars or Arrow table"
            )
            raise TypeError(f"a batch cannot take a {type(table).__name__}; {advice}")
        given: dict[str, Any] = dict(options)
        threads, numbers = given.get("threads") or 0, given.get("numbers") or "decimal"
        if operator.index(threads) < 0:
            raise ValueError(f"`threads` cannot be {threads}; leave it out for one on each core")
        if numbers not in ("decimal", "float", "text"):
            raise ValueError(f'`numbers` cannot be {numbers!r}; use "decimal", "float" or "text"')
        own: dict[str, Any] = {
            key: _pairs(key, given.get(key)) for key in ("map", "unit", "set", "if_blank", "alias")
        }
        own |= {key: _texts(key, given.get(key)) for key in ("by", "results", "under")}
        own |= {"threads": threads, "histogram": bool(given.get("histogram"))}
        with refusals():
            case = _case(procedure, None, **{key: given.get(key) for key in Settings.__annotations__})
            draft = self._draft(options.get("against"))
            added, summary = self._own.batch(_native.Frame(frame.stream(), False), case, own, draft)
        columns, too_long = added.columns(numbers)
        if own["by"]:
            frame = frame.part(added.rows(), added.kept())
        doubts = [
            f"`{name}` is given as text: no decimal of 38 digits holds all its numbers" for name in too_long
        ]
        return frame.beside(columns), Report(summary), doubts

    def _draft(self, against: "Rules | File | None") -> _native.Rules | None:
        """Other rules, a proposal of these as if it were adopted, or a folder."""
        if against is None:
            return None
        if isinstance(against, Rules):
            return against._own
        proposals = self._own.proposals()
        if isinstance(against, str) and against in proposals and Path(against, "units.yaml").exists():
            raise error(
                "usage", f"`{against}` is both a proposal and a folder of rules", "give the folder as a Path"
            )
        if isinstance(against, str) and (against in proposals or (proposals and not Path(against).exists())):
            return self._own.adopting(against)
        return _native.Rules(against)
