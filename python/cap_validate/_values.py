"""The small values that fields hold."""

from collections.abc import Sequence
from dataclasses import dataclass
from datetime import datetime
from typing import Any, NamedTuple, SupportsIndex, overload

from ._findings import BuildError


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


def latitude_first(shape: Any, kind: str, name: str) -> Any:
    """The point or ring of a GeoJSON geometry, or of an object that has one. Anything else is left as it is."""
    geometry = getattr(shape, "__geo_interface__", shape)
    if not isinstance(geometry, dict):
        return shape
    if geometry.get("type") != kind:
        raise TypeError(f"{name}: expected a {kind}, not {geometry.get('type')!r}")
    coordinates: Sequence[Any] = geometry.get("coordinates", ())
    if kind == "Point":
        return tuple(coordinates[:2])[::-1]
    if len(coordinates) != 1:
        raise BuildError(f"{name}: a CAP polygon is one ring with no holes, and this has {len(coordinates)} rings")
    return [tuple(position[:2])[::-1] for position in coordinates[0]]
