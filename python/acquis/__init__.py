"""Acquis computes what a regulation says, under the version that applied, and shows its work.

>>> import acquis
>>> rules = acquis.Rules()
>>> inputs = {"hc": "50 mg/km", "co": 0.42, "co2": 172.4}
>>> trace = rules.run("fuel-consumption", date="2000-06-01", fuel="lpg", inputs=inputs)
>>> trace.version, trace.results["fc"]
('1999/100', Decimal('10.7'))
"""

from . import _native
from ._errors import BatchWarning, Error, Problem
from ._reports import Notice, Report, Trace
from ._rules import Rules

__all__ = ["BatchWarning", "Error", "Notice", "Problem", "Report", "Rules", "Trace"]
__version__: str = _native.VERSION
