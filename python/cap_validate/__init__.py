"""Reads, checks, builds, converts and signs Common Alerting Protocol alerts: CAP 1.0, 1.1 and 1.2.

Start with `parse` or `read` for one alert, `parse_all` for a feed, `check` for findings, `Alert` to build one, and
`active` for the warnings that apply at a place. Nothing here opens a network connection.
"""

from . import _native
from ._enums import (
    Category,
    Certainty,
    Coverage,
    Level,
    MessageType,
    Policy,
    ResponseType,
    Scope,
    Severity,
    State,
    Status,
    Urgency,
)
from ._findings import BuildError, Error, Finding, LossWarning, ReadError, Rule, SignatureError
from ._native import Alert, Area, Atlas, Info, Lifecycle, Resource
from ._places import active
from ._reading import Options, check, check_all, parse, parse_all, read, read_all, rules
from ._results import ActiveWarning, Change, Conversion, Document, Report, Verified
from ._signatures import sign, verify
from ._values import Altitude, Circle, Limits, Loaded, Pairs, Point, Reference

__version__ = _native.VERSION

__all__ = [
    "ActiveWarning",
    "Alert",
    "Altitude",
    "Area",
    "Atlas",
    "BuildError",
    "Category",
    "Certainty",
    "Change",
    "Circle",
    "Conversion",
    "Coverage",
    "Document",
    "Error",
    "Finding",
    "Info",
    "Level",
    "Lifecycle",
    "Limits",
    "Loaded",
    "LossWarning",
    "MessageType",
    "Options",
    "Pairs",
    "Point",
    "Policy",
    "ReadError",
    "Reference",
    "Report",
    "Resource",
    "ResponseType",
    "Rule",
    "Scope",
    "Severity",
    "SignatureError",
    "State",
    "Status",
    "Urgency",
    "Verified",
    "active",
    "check",
    "check_all",
    "parse",
    "parse_all",
    "read",
    "read_all",
    "rules",
    "sign",
    "verify",
]

# Tracebacks and pickles then name the package, and not its private modules.
for _name in __all__:
    if isinstance(_public := globals()[_name], type) and _public.__module__ != __name__:
        _public.__module__ = __name__
