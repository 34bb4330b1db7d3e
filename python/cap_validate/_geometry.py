"""GeoJSON geometries, and objects that have one, as CAP's points. Anything else gives None."""

from typing import Any

from ._findings import BuildError

Ring = tuple[tuple[float, ...], ...]


def _geometry(shape: Any, name: str, kinds: list[str]) -> dict[str, Any] | None:
    geometry = getattr(shape, "__geo_interface__", shape)
    if not isinstance(geometry, dict):
        if hasattr(shape, "xy"):
            raise TypeError(f"{name}: these coordinates have longitude first; pass the geometry itself")
        return None
    if geometry.get("type") not in kinds or "coordinates" not in geometry:
        raise TypeError(f"{name}: expected a {' or '.join(kinds)}, not {geometry.get('type')!r}")
    return geometry


def _latitude_first(position: Any) -> tuple[float, ...]:
    return tuple(position[:2])[::-1]


def point(shape: Any, name: str) -> tuple[float, ...] | None:
    geometry = _geometry(shape, name, ["Point"])
    return None if geometry is None else _latitude_first(geometry["coordinates"])


def rings(shape: Any, name: str) -> list[Ring] | None:
    if (geometry := _geometry(shape, name, ["Polygon", "MultiPolygon", "LinearRing"])) is None:
        return None
    coordinates = geometry["coordinates"]
    polygons = {"LinearRing": [[coordinates]], "Polygon": [coordinates]}.get(geometry["type"], coordinates)
    if not polygons or any(len(polygon) != 1 for polygon in polygons):
        raise BuildError(f"{name}: a CAP polygon is one ring, so it can be neither empty nor have holes")
    return [tuple(map(_latitude_first, outline)) for [outline] in polygons]
