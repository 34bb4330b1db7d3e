"""Reading and checking, in any form."""

import json
import os
import sys
import warnings
from collections.abc import Iterable
from datetime import timedelta
from pathlib import Path
from typing import TYPE_CHECKING, Any, Literal, TypedDict

from . import _native
from ._enums import Policy
from ._findings import LossWarning, ReadError, Rule, summary
from ._native import Alert, Reader
from ._results import Document, Report
from ._values import Limits

if sys.version_info >= (3, 11):
    from typing import Unpack
elif TYPE_CHECKING:
    from typing_extensions import Unpack

Data = bytes | bytearray | memoryview | str | os.PathLike[str] | dict[str, Any] | list[Any]


class Options(TypedDict, total=False):
    """The keywords that every function that reads takes."""

    policy: Policy | Literal["strict", "lenient", "salvage"]
    """When to give an alert. The default is lenient."""
    profiles: Iterable[str]
    """Further rules: "ipaws", "wea", "eas", "nwem", "cap-cp", "cap-au", "google" or "auto"."""
    allow: Iterable[str]
    """The ids of rules to leave out."""
    assume_offset: timedelta | None
    """The UTC offset of times that have none, which are otherwise unusable."""
    schema_only: bool
    """Report only what an XML Schema validator would."""
    limits: Limits | None


_DEFAULTS: Options = {
    "policy": Policy.LENIENT,
    "profiles": (),
    "allow": (),
    "assume_offset": None,
    "schema_only": False,
    "limits": None,
}
_DEFAULT_READER = Reader(**_DEFAULTS)


def reader_with(options: Options) -> Reader:
    if not options:
        return _DEFAULT_READER
    for name in options.keys() - _DEFAULTS.keys():
        raise TypeError(f"unexpected keyword argument {name!r}; the options are {', '.join(_DEFAULTS)}")
    return Reader(**(_DEFAULTS | options))


def content(data: Data, reader: Reader) -> bytes | str:
    if isinstance(data, (bytes, str)):
        return data
    if isinstance(data, os.PathLike):
        return reader.file(data)
    if isinstance(data, (bytearray, memoryview)):
        return bytes(data)
    if isinstance(data, (dict, list)):
        return json.dumps(data)
    raise TypeError(f"expected bytes, a str, a path or parsed JSON, not {type(data).__name__}")


def documents(
    given: Data, data: bytes | str, reader: Reader, shapes: Data | None, keep_sources: bool
) -> list[Document]:
    """`data` is the content of `given`."""
    if shapes is not None:
        geojson = content(shapes, reader)
        geojson = geojson.encode() if isinstance(geojson, str) else geojson
        if not _native.is_shapes(geojson):
            warnings.warn(LossWarning(f"shapes: {geojson[:60]!r} is not the GeoJSON of a NINA alert"), stacklevel=3)
        return reader.documents(data, geojson, keep_sources)
    if isinstance(given, os.PathLike) and Path(given).suffix == ".json":
        return reader.documents(data, Path(given).with_suffix(".geojson"), keep_sources)
    return reader.documents(data, None, keep_sources)


def gap(document: Document) -> ReadError | None:
    """The reason to think that the document has alerts beyond its reports, if there is one."""
    reasons = [summary(document.losses)] if document.losses else []
    if address := next(iter(document.links), document.next_page):
        reasons.append(f"its links, such as {address[:200]!r}, are not fetched; check_all lists them")
    if not reasons and not (document.is_whole and (document.reports or document.is_quiet)):
        reasons.append("it is not whole" if document.reports else "it holds no alert")
    return ReadError("; ".join(reasons), document.losses) if reasons else None


def only_report(found: list[Document]) -> Report:
    reports = [report for document in found for report in document.reports]
    if len(reports) > 1:
        raise ReadError(f"the input holds {len(reports)} alerts; use parse_all, read_all or check_all")
    for error in filter(None, map(gap, found)):
        if not any(finding.level == "error" for finding in error.findings):
            raise error
        return Report(conforms=False, findings=error.findings, alert=None, error=error)
    if not reports:
        raise ReadError("the input is a feed with no alert; use parse_all, read_all or check_all")
    return reports[0]


def parse(data: Data, *, shapes: Data | None = None, **options: "Unpack[Options]") -> Alert:
    """Reads one alert: XML, JSON, protobuf, or any other form that holds exactly one.

    A str is the document itself. `shapes` is the GeoJSON that goes with an alert of Germany's NINA.
    Raises ReadError if the policy refuses it.
    """
    reader = reader_with(options)
    whole = content(data, reader)
    if (alert := reader.plain_alert(whole)) is not None:
        return alert
    report = only_report(documents(data, whole, reader, shapes, keep_sources=False))
    if report.alert is not None:
        return report.alert
    error = report.error or ReadError("there is no alert")
    if isinstance(data, str) and len(data) < 4096 and not any(sign in data for sign in "<{"):
        error.args = (f"{error}; to read a file, use read()",)
    raise error


def read(path: str | os.PathLike[str], *, shapes: Data | None = None, **options: "Unpack[Options]") -> Alert:
    """Reads the one alert in a file, as `parse` does. A str for `shapes` is a file's name too."""
    return parse(Path(path), shapes=Path(shapes) if isinstance(shapes, str) else shapes, **options)


def _all_alerts(data: Data, shapes: Data | None, options: Options) -> list[Alert]:
    reader = reader_with(options)
    alerts: list[Alert] = []
    losses: list[tuple[str, ReadError]] = []
    for document in documents(data, content(data, reader), reader, shapes, keep_sources=False):
        member = f"{document.name!r}: " if document.name else ""
        for number, report in enumerate(document.reports, 1):
            if report.alert is not None:
                alerts.append(report.alert)
            elif report.error is not None:
                losses.append((f"{member}alert {number} was not read: {report.error}", report.error))
        if (missed := gap(document)) is not None:
            losses.append((f"{member}{missed}", missed))
    if losses and not alerts:
        more = f" (and {len(losses) - 1} more failures)" if len(losses) > 1 else ""
        error = ReadError(losses[0][0] + more, (finding for _, loss in losses for finding in loss.findings))
        error.is_salvageable = any(loss.is_salvageable for _, loss in losses)
        raise error
    for message, loss in losses:
        warnings.warn(LossWarning(message, loss.findings), stacklevel=3)
    return alerts


def parse_all(data: Data, *, shapes: Data | None = None, **options: "Unpack[Options]") -> list[Alert]:
    """Reads every alert of a feed, an archive or an issuer's JSON. An empty list means a calm day.

    Whatever could not be read gives a LossWarning, or a ReadError if nothing could.
    """
    return _all_alerts(data, shapes, options)


def read_all(path: str | os.PathLike[str], *, shapes: Data | None = None, **options: "Unpack[Options]") -> list[Alert]:
    """Reads every alert in a file, as `parse_all` does."""
    return _all_alerts(Path(path), Path(shapes) if isinstance(shapes, str) else shapes, options)


def check_all(data: Data, *, shapes: Data | None = None, **options: "Unpack[Options]") -> list[Document]:
    """Checks an input in any form, and every alert in it. An archive gives a Document for each member."""
    reader = reader_with(options)
    return documents(data, content(data, reader), reader, shapes, keep_sources=True)


def check(data: Data | Alert, *, shapes: Data | None = None, **options: "Unpack[Options]") -> Report:
    """Reports all the findings of one alert, readable or not. For a feed of more or fewer, raises ReadError.

    An Alert is checked as it would be written. The mistakes that reading forgave are only in what it was read from.
    """
    return only_report(check_all(data.to_xml() if isinstance(data, Alert) else data, shapes=shapes, **options))


def rules() -> dict[str, Rule]:
    """Every rule that a finding can name, by its id."""
    return {rule.id: rule for rule in _native.rules()}
