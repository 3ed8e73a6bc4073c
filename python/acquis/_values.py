"""Python's values, in the few forms that the engine takes."""

import datetime
import os
import sys
from collections.abc import Callable, Mapping
from decimal import Decimal
from fractions import Fraction
from numbers import Integral
from typing import Any

from . import _native
from ._errors import error

_DEEPEST = 16


def is_of(value: object, module: str, name: str) -> bool:
    """Whether it is of a library's class. A library that was never imported has made no value."""
    return module in sys.modules and isinstance(value, getattr(sys.modules[module], name))


def _is_missing(value: object) -> bool:
    pandas = sys.modules.get("pandas")
    return value is None or (pandas is not None and (value is pandas.NA or value is pandas.NaT))


def _of_numpy(value: Any) -> object:
    """Its `item` would give a short float false digits, and a moment as a count of nanoseconds."""
    if value.dtype.kind == "f":
        return float(str(value))
    if value.dtype.kind == "M":
        return None if str(value) == "NaT" else str(value)
    if value.dtype.kind == "m":
        return value.astype("timedelta64[us]").item()
    return value.item()


def _of_arrow(value: Any) -> object:
    """Its `as_py` would give a short float false digits."""
    pyarrow = sys.modules["pyarrow"]
    if not pyarrow.types.is_floating(value.type):
        return value.as_py()
    return _native.text(_native.Frame(pyarrow.table({"": pyarrow.repeat(value, 1)}), True))


def _single(name: str, value: object) -> object:
    if is_of(value, "numpy", "generic"):
        value = _of_numpy(value)
    elif is_of(value, "pyarrow", "Scalar"):
        value = _of_arrow(value)
    if _is_missing(value) or (isinstance(value, Decimal) and value.is_nan()):
        return None
    if isinstance(value, bool | float | str | Decimal):
        return value
    if isinstance(value, Integral):
        return Decimal(int(value))
    if isinstance(value, Fraction):
        return f"({value.numerator}/{value.denominator})"
    if isinstance(value, datetime.date):
        return value.isoformat()
    if isinstance(value, datetime.timedelta):
        return f"{_native.text(value.total_seconds())} s"
    if isinstance(value, os.PathLike):
        return os.path.abspath(value)
    message = f"`{name}` is of the type {type(value).__name__}, which cannot be read"
    raise error("bad-input", message, "give a number, text, a date, a list or a table", name)


def plain(name: str, value: Any, held: Callable[[Any], object] = lambda _: None, depth: int = 0) -> object:
    """None, a bool, a float, a Decimal or text; or lists and dicts of those.

    `held` gives what stands for a frame or a column, and None for any other value.
    """
    if depth > _DEEPEST:
        raise error("limit", f"`{name}` is nested too deeply", "check that it does not hold itself", name)
    if isinstance(value, Mapping):
        return {str(key): plain(name, cell, held, depth + 1) for key, cell in value.items()}
    # A set has no order, and so is no list.
    if isinstance(value, list | tuple | range) or (is_of(value, "numpy", "ndarray") and value.ndim):
        return [plain(name, item, held, depth + 1) for item in value]
    native = held(value)
    return _single(name, value) if native is None else native


def text(name: str, value: object) -> str:
    return _native.text(plain(name, value))
