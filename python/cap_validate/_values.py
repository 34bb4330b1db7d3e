"""The small values that fields hold."""

from dataclasses import dataclass
from datetime import datetime
from typing import NamedTuple, SupportsIndex, overload


class Point(NamedTuple):
    """A place in WGS 84 degrees. Latitude comes first, as in CAP."""

    latitude: float
    longitude: float


class Circle(NamedTuple):
    """All within a distance of a point."""

    center: Point
    radius_km: float


class Altitude(NamedTuple):
    """A height above sea level, or a range of them."""

    feet: float
    ceiling_feet: float | None = None


class Reference(NamedTuple):
    """An earlier message. Only CAP 1.0 can leave out when it was sent."""

    sender: str
    identifier: str
    sent: datetime | None


class Loaded(NamedTuple):
    """What `Atlas.load` found: the schemes, the number of codes, and of records left out."""

    schemes: list[str]
    codes: int
    skipped: int


@dataclass(frozen=True, kw_only=True)
class Limits:
    """How much reading takes on. None leaves the library's default."""

    alert_bytes: int | None = None
    feed_bytes: int | None = None
    feed_alerts: int | None = None
    nodes: int | None = None
    findings: int | None = None


class Pairs(tuple[tuple[str, str], ...]):
    """Names and values, in order and with repeats. A name also works as an index, and with `in`."""

    __slots__ = ()

    def get(self, name: str, default: str | None = None) -> str | None:
        """The first value under this name."""
        return next((value for own, value in self if own == name), default)

    def get_all(self, name: str) -> list[str]:
        """Every value under this name."""
        return [value for own, value in self if own == name]

    def __contains__(self, item: object) -> bool:
        return self.get(item) is not None if isinstance(item, str) else super().__contains__(item)

    @overload
    def __getitem__(self, key: str) -> str: ...
    @overload
    def __getitem__(self, key: SupportsIndex) -> tuple[str, str]: ...
    @overload
    def __getitem__(self, key: slice) -> tuple[tuple[str, str], ...]: ...
    def __getitem__(self, key: str | SupportsIndex | slice) -> object:
        if not isinstance(key, str):
            return super().__getitem__(key)
        if (value := self.get(key)) is None:
            raise KeyError(key)
        return value
