"""Which warnings apply here, now."""

from collections.abc import Iterable
from datetime import datetime
from typing import TYPE_CHECKING

from . import _native
from ._enums import Status
from ._native import Alert, Atlas
from ._results import ActiveWarning

if TYPE_CHECKING:
    from ._native import _Place


def active(
    alerts: Iterable[Alert],
    *,
    at: "_Place | None" = None,
    time: datetime | str | None = None,
    statuses: Iterable[Status | str] = (Status.ACTUAL,),
    languages: Iterable[str] = (),
    atlas: Atlas | None = None,
) -> list[ActiveWarning]:
    """The warnings in force at `time` or now, with Updates and Cancels applied, worst first.

    `at` is a latitude and longitude. With it, only the warnings that apply there are listed, and those that may.
    `languages` are the reader's, in order. The default atlas knows US counties and states.
    """
    return _native.active(alerts, at, time, statuses, languages, atlas)
