"""Data frames on their way to the engine and back. No library is imported before one of its frames comes."""

import sys
from abc import ABC, abstractmethod
from collections.abc import Sequence
from typing import Any

from . import _native
from ._errors import Error, error
from ._values import is_of, text


class Frame(ABC):
    """A user's table. Its own columns come back as they are."""

    @abstractmethod
    def stream(self, labels_first: bool = False) -> object:
        """What offers it by the Arrow interface. Any labels of its rows come last, so that columns keep their numbers."""

    @abstractmethod
    def beside(self, added: _native.Columns) -> Any:
        """The whole table, and the columns that a batch adds."""

    @abstractmethod
    def part(self, rows: Sequence[int], columns: Sequence[int]) -> "Frame": ...


class Polars(Frame):
    def __init__(self, table: Any) -> None:
        self.table = table

    def stream(self, labels_first: bool = False) -> object:
        import polars

        # These types have no form in the Arrow interface.
        long = [kind for kind in (getattr(polars, name, None) for name in ("Int128", "UInt128")) if kind]
        columns = []
        for column in self.table.iter_columns():
            if column.dtype == polars.Object:
                column = polars.Series(column.name, _texts(column.name, column.to_list()), polars.String)
            columns.append(column.cast(polars.String) if column.dtype in long else column)
        return polars.DataFrame(columns)

    def beside(self, added: _native.Columns) -> Any:
        import polars

        return self.table.hstack(polars.DataFrame(added))

    def part(self, rows: Sequence[int], columns: Sequence[int]) -> Frame:
        return Polars(self.table[list(rows), list(columns)])


class Arrow(Frame):
    def __init__(self, table: Any) -> None:
        self.is_record_batch = is_of(table, "pyarrow", "RecordBatch")
        self.table = table if self.is_record_batch else _pyarrow().table(table)

    def stream(self, labels_first: bool = False) -> object:
        schema = self.table.schema
        decoded = _pyarrow().schema(field.with_type(_decoded(field.type)) for field in schema)
        return self.table if decoded == schema else self.table.cast(decoded)

    def beside(self, added: _native.Columns) -> Any:
        table, more = self.table, _pyarrow().table(added)
        for field, column in zip(more.schema, more.columns, strict=True):
            table = table.append_column(field, column.combine_chunks() if self.is_record_batch else column)
        return table

    def part(self, rows: Sequence[int], columns: Sequence[int]) -> Frame:
        pyarrow = _pyarrow()
        kept = self.table.select(columns)
        try:
            return Arrow(kept.take(pyarrow.array(rows, pyarrow.int64())))
        except pyarrow.ArrowNotImplementedError:
            # Some types, such as the texts of Polars, can only be sliced.
            pieces = [kept.slice(0, 0), *(kept.slice(row, 1) for row in rows)]
            join = pyarrow.concat_batches if self.is_record_batch else pyarrow.concat_tables
            return Arrow(join(pieces))


class Pandas(Frame):
    """A level of the index is read as a column too, if it has a name or holds words such as `Total`."""

    def __init__(self, table: Any) -> None:
        if table.columns.nlevels > 1:
            message = "the frame's headers have several levels"
            raise error("bad-input", message, "give each column one name, such as `CO2 [g/km]`")
        self.table = table

    def _levels(self) -> list[Any]:
        index, levels = self.table.index, []
        for number, name in enumerate(index.names):
            level = index.get_level_values(number)
            has_words = level.inferred_type in ("string", "mixed", "mixed-integer")
            if has_words if name is None else name not in self.table.columns:
                levels.append(level.to_series(name="" if name is None else name))
        return levels

    def _columns(self) -> list[Any]:
        return [column for _, column in self.table.items()]

    def stream(self, labels_first: bool = False) -> object:
        columns = self._levels() + self._columns() if labels_first else self._columns() + self._levels()
        arrays = [_array_of(column) for column in columns]
        return _pyarrow().Table.from_arrays(arrays, [str(column.name) for column in columns])

    def beside(self, added: _native.Columns) -> Any:
        import pandas

        pyarrow = _pyarrow()

        # Decimals become Python's own. Arrow's would round a mean to their places.
        more = pyarrow.table(added).to_pandas(types_mapper={pyarrow.bool_(): pandas.BooleanDtype()}.get)
        table = self.table.copy(deep=False)
        for name, column in more.items():
            # By position, since an index may have a label twice.
            table[name] = column.array
        return table

    def part(self, rows: Sequence[int], columns: Sequence[int]) -> Frame:
        import pandas

        every = self._columns() + self._levels()
        kept = [every[column].iloc[list(rows)].reset_index(drop=True) for column in columns]
        return Pandas(pandas.concat(kept, axis="columns"))


def _pyarrow() -> Any:
    try:
        import pyarrow
    except ImportError as lack:
        raise ImportError("this kind of table needs pyarrow: pip install pyarrow") from lack
    return pyarrow


def _decoded(kind: Any) -> Any:
    """In a dictionary, a type that a library adds reaches the engine as bare numbers, so it is taken out."""
    pyarrow = _pyarrow()
    if pyarrow.types.is_dictionary(kind) and isinstance(kind.value_type, pyarrow.BaseExtensionType):
        stored = kind.value_type.storage_type
        is_number = pyarrow.types.is_integer(stored) or pyarrow.types.is_floating(stored)
        return kind.value_type if is_number else kind
    if isinstance(kind, pyarrow.ListType | pyarrow.LargeListType | pyarrow.FixedSizeListType):
        item = _decoded(kind.value_type)
        return kind if item == kind.value_type else pyarrow.large_list(item)
    return kind


def _texts(name: str, cells: Sequence[object]) -> list[str]:
    """The cells of a column that has values of several types. One that cannot be read only matters if it is used."""

    def cell_text(cell: object) -> str:
        try:
            return text(name, cell)
        except Error:
            return f"a value of the type {type(cell).__name__}"

    return [cell_text(cell) for cell in cells]


def _array_of(column: Any) -> Any:
    """Of a pandas column. Arrow is not left to find one type for Python objects, as it could round them."""
    import pandas

    pyarrow = _pyarrow()
    if isinstance(column.dtype, pandas.SparseDtype):
        column = column.sparse.to_dense()
    if isinstance(column.dtype, pandas.CategoricalDtype):
        words = _array_of(column.cat.categories.to_series(name=column.name))
        codes = column.cat.codes.to_numpy()
        return pyarrow.DictionaryArray.from_arrays(pyarrow.array(codes, mask=codes < 0), words)
    is_uniform = column.dtype != object or pandas.api.types.infer_dtype(column) in ("string", "boolean")
    if is_uniform and not isinstance(column.dtype, pandas.PeriodDtype):
        try:
            return pyarrow.array(column, from_pandas=True)
        except (pyarrow.ArrowInvalid, pyarrow.ArrowTypeError, pyarrow.ArrowNotImplementedError):
            pass
    cells = [str(cell) if isinstance(cell, pandas.Period) else cell for cell in column.tolist()]
    return pyarrow.array(_texts(str(column.name), cells), pyarrow.large_string())


def _series_as_frame(value: Any) -> Frame | None:
    pandas = sys.modules.get("pandas")
    if pandas and isinstance(value, pandas.Series | pandas.Index | pandas.api.extensions.ExtensionArray):
        name = getattr(value, "name", None)
        return Pandas(pandas.DataFrame({name if isinstance(name, str) else "": pandas.Series(value).array}))
    if is_of(value, "polars", "Series"):
        return Polars(value.to_frame())
    if is_of(value, "pyarrow", "Array") or is_of(value, "pyarrow", "ChunkedArray"):
        return Arrow(_pyarrow().table({"": value}))
    return None


def frame_of(value: object) -> Frame | None:
    if is_of(value, "pandas", "DataFrame"):
        return Pandas(value)
    if is_of(value, "polars", "DataFrame"):
        return Polars(value)
    is_table = hasattr(value, "__arrow_c_stream__") and _series_as_frame(value) is None
    return Arrow(value) if is_table else None


def held(value: object) -> _native.Frame | None:
    """What stands for a frame or a column among the inputs of a case."""
    series = _series_as_frame(value)
    frame = series or frame_of(value)
    return None if frame is None else _native.Frame(frame.stream(labels_first=True), series is not None)
