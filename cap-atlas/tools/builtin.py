#!/usr/bin/env python3
"""Writes data/builtin.bin: US counties and states, the NWS's seas, and countries.

    pip install shapely==2.2.0 pyshp==3.2.0 pycountry==26.2.16
    pip install --no-deps --target plotly plotly-geo==1.0.0
    npm pack world-atlas@2.0.2 && tar xf world-atlas-2.0.2.tgz
    python3 tools/builtin.py plotly/_plotly_geo/package_data/cb_2016_us_county_500k.shp \\
        package/countries-10m.json data/builtin.bin

The same inputs and versions give the same bytes. data/README.md has the credits and the layout.
"""

import argparse
import json
import math
import struct
from collections import defaultdict
from collections.abc import Iterable, Iterator
from itertools import accumulate
from pathlib import Path

import pycountry
import shapefile  # type: ignore[import-untyped]
import shapely
from shapely import LineString, Polygon, affinity, box
from shapely.geometry import shape
from shapely.geometry.base import BaseGeometry

Position = tuple[float, float]
Box = tuple[float, float, float, float]  # West, south, east, north.

UNITS_PER_DEGREE = 10_000
KEY_BYTES = 8
WORLD = box(-180, -90, 180, 90)

# In degrees of latitude.
COUNTY_TOLERANCE = 0.002
OVER_BORDER = 0.3
OUT_TO_SEA = 4.0
UP_ESTUARIES = 0.5
UP_LAKE_SHORES = 0.2

# Generous boxes round the coastal and offshore zones of each prefix. Land is taken out of them.
OCEANS: dict[str, list[Box]] = {
    "AM": [(-89.5, 7, -34, 37.5)],
    "AN": [(-81.5, 30, -62, 46)],
    "GM": [(-98.5, 17.5, -79, 31.5)],
    "PH": [(-180, 13, -148, 32)],
    "PK": [(-180, 46, -129, 77), (164, 46, 180, 77)],
    "PM": [(129, -1, 175, 24), (-123, -5, -76, 33)],
    "PS": [(-175, -19, -164, -8)],
    "PZ": [(-132, 28.5, -116, 50)],
}
LAKES: dict[str, list[Box]] = {
    "LC": [(-83.4, 41.9, -82.2, 43.2)],
    "LE": [(-83.8, 41.2, -78.6, 43.3)],
    "LH": [(-85.1, 42.8, -79.5, 46.7)],
    "LM": [(-88.3, 41.4, -84.5, 46.3)],
    "LO": [(-80.0, 42.9, -75.8, 44.5)],
    "LS": [(-92.5, 45.8, -83.2, 49.2)],
    "SL": [(-76.6, 43.9, -74.2, 45.3)],
}
# Marine zones that an outline counts as land: Lake Okeechobee, the tidal Potomac,
# the Sacramento delta, and the St Marys, Detroit, Niagara and St Lawrence rivers.
INLAND_WATERS: dict[str, Box] = {
    "AM": (-81.3, 26.5, -80.4, 27.4),
    "AN": (-77.5, 38.1, -76.8, 39.0),
    "PZ": (-122.5, 37.8, -121.3, 38.4),
    "LS": (-84.8, 45.9, -83.7, 46.7),
    "LC": (-83.3, 42.0, -82.9, 42.5),
    "LE": (-79.2, 42.8, -78.8, 43.2),
    "SL": (-76.4, 44.1, -74.5, 45.1),
}

# Where else a country's services issue warnings. This says nothing of sovereignty.
ALSO_SERVES = {
    "AU": "NF HM",
    "CH": "LI",
    "CN": "HK MO TW",
    "DK": "FO GL",
    "FI": "AX",
    "FR": "BL MC MF NC PF PM TF WF",
    "GB": "GG GI IM JE",
    "IL": "PS",
    "IT": "SM VA",
    "MA": "EH",
    "NL": "AW CW SX",
    "NZ": "CK NU",
    "RS": "XK",
    "US": "AS FM GU MH MP PR PW UM VI",
}
ALSO_SERVES_BOX: dict[str, Box] = {
    "IN": (72.5, 32.2, 80.4, 37.1),
    "UA": (32.4, 44.3, 36.7, 46.3),
}
# Natural Earth's units that have no ISO number.
UNNUMBERED = {
    "Akrotiri": "CY",
    "Baikonur": "KZ",
    "Coral Sea Is.": "AU",
    "Cyprus U.N. Buffer Zone": "CY",
    "Dhekelia": "CY",
    "Indian Ocean Ter.": "AU",
    "Kosovo": "XK",
    "N. Cyprus": "CY",
    "Somaliland": "SO",
}


def polygons(geometry: BaseGeometry) -> Iterator[Polygon]:
    for part in shapely.get_parts(shapely.get_parts(geometry)):
        if isinstance(part, Polygon) and not part.is_empty:
            yield part


def wrapped(geometry: BaseGeometry) -> BaseGeometry:
    """Brings what lies beyond the antimeridian round to the other side."""
    turns = (affinity.translate(geometry, turn) for turn in (-360, 0, 360))
    return shapely.union_all([part for turn in turns for part in polygons(turn & WORLD)])


def grown(parts: Iterable[BaseGeometry], degrees: float) -> BaseGeometry:
    """Buffers by about the same distance in each direction."""
    buffers = []
    for part in parts:
        _, south, _, north = part.bounds
        squeeze = max(math.cos(math.radians(max(-south, north))), 0.35)
        flat = affinity.scale(part, squeeze, 1, origin=(0, 0)).simplify(degrees / 10)
        wide = flat.buffer(degrees, quad_segs=4)
        buffers.append(affinity.scale(wide, 1 / squeeze, 1, origin=(0, 0)))
    return wrapped(shapely.union_all(buffers))


def read_counties(path: Path) -> dict[str, BaseGeometry]:
    with shapefile.Reader(str(path), encoding="latin-1") as reader:
        codes = [str(record["GEOID"]) for record in reader.records() if record]
        outlines = [shape(item.__geo_interface__) for item in reader.shapes() if item]
    # Simplified together, so that neighbours keep one border.
    simple = shapely.coverage_simplify(outlines, COUNTY_TOLERANCE)
    return dict(zip(codes, shapely.make_valid(simple), strict=True))


def unwrapped(ring: list[Position]) -> list[Position]:
    result = ring[:1]
    for x, y in ring[1:]:
        result.append((x + 360 * round((result[-1][0] - x) / 360), y))
    return result


def filled(ring: list[Position]) -> BaseGeometry:
    """The ground within a ring. An islet that was rounded to a line keeps a little."""
    ground = shapely.make_valid(Polygon(ring)) if len(ring) > 3 else Polygon()
    if ground.area > 0:
        return shapely.union_all(list(polygons(ground)))
    return LineString(ring).buffer(0.01, quad_segs=1)


def read_countries(path: Path) -> dict[str, list[BaseGeometry]]:
    """Each country's pieces of land by ISO code, with enclaves filled in."""
    topology = json.loads(path.read_text(encoding="utf-8"))
    scale, shift = topology["transform"]["scale"], topology["transform"]["translate"]

    def axis(arc: list[list[int]], index: int) -> list[float]:
        totals = accumulate(step[index] for step in arc)
        return [total * scale[index] + shift[index] for total in totals]

    arcs = [list(zip(axis(a, 0), axis(a, 1), strict=True)) for a in topology["arcs"]]
    countries: dict[str, list[BaseGeometry]] = defaultdict(list)
    for unit in topology["objects"]["countries"]["geometries"]:
        listed = pycountry.countries.get(numeric=unit.get("id", ""))
        code = listed.alpha_2 if listed else UNNUMBERED.get(unit["properties"]["name"])
        if code is None or code == "AQ":
            continue
        for rings in [unit["arcs"]] if unit["type"] == "Polygon" else unit["arcs"]:
            ring = [p for i in rings[0] for p in (arcs[i] if i >= 0 else arcs[~i][::-1])]
            countries[code].append(filled(unwrapped(ring)))
    return countries


def country_bound(parts: list[BaseGeometry], inland: BaseGeometry) -> BaseGeometry:
    """The country, a strip over its borders, and the sea off its coasts."""
    near = grown(parts, OVER_BORDER)
    waters = polygons(grown(parts, OUT_TO_SEA) - inland)
    own = [water for water in waters if water.intersects(near)]
    return shapely.union_all([near, *own]).simplify(0.04)


def sea_bound(code: str, boxes: list[Box], inland: BaseGeometry) -> BaseGeometry:
    waters = [box(*corners) - inland for corners in boxes]
    if code in INLAND_WATERS:
        waters.append(box(*INLAND_WATERS[code]))
    return shapely.union_all(waters).simplify(0.02)


def shrunk(land: BaseGeometry, degrees: float) -> BaseGeometry:
    return land.simplify(degrees / 10).buffer(-degrees, quad_segs=2)


def make_shapes(counties: dict[str, BaseGeometry], countries: dict[str, list[BaseGeometry]]) -> dict[str, BaseGeometry]:
    states = {
        state: shapely.union_all([g for code, g in counties.items() if code[:2] == state])
        for state in sorted({code[:2] for code in counties})
    }
    shapes = counties | states

    land = wrapped(shapely.union_all([p for parts in countries.values() for p in parts]))
    behind_estuaries = shrunk(land, UP_ESTUARIES)
    behind_shores = shrunk(shapely.union_all(list(states.values())), UP_LAKE_SHORES)
    for seas, inland in (OCEANS, behind_estuaries), (LAKES, behind_shores):
        for code, boxes in seas.items():
            shapes[f"sea:{code}"] = sea_bound(code, boxes, inland)

    inland = shrunk(land, 0.1)
    for code in sorted(countries):
        served = [code, *ALSO_SERVES.get(code, "").split()]
        parts = [part for other in served for part in countries.get(other, [])]
        if code in ALSO_SERVES_BOX:
            parts.append(box(*ALSO_SERVES_BOX[code]))
        shapes[f"iso:{code}"] = bound = country_bound(parts, inland)
        if listed := pycountry.countries.get(alpha_2=code):
            shapes[f"iso:{listed.alpha_3}"] = bound
    return shapes


def varint(number: int) -> bytes:
    out = bytearray()
    while number >= 0x80:
        out.append(number & 0x7F | 0x80)
        number >>= 7
    return bytes([*out, number])


def encode(geometry: BaseGeometry) -> bytes:
    parts = list(polygons(shapely.normalize(geometry)))
    out = bytearray(varint(len(parts)))
    last = [0, 0]
    for polygon in parts:
        rings = [polygon.exterior, *polygon.interiors]
        out += varint(len(rings))
        for ring in rings:
            positions = list(ring.coords)[:-1]
            out += varint(len(positions))
            for position in positions:
                for index, degrees in enumerate(position):
                    step = round(degrees * UNITS_PER_DEGREE) - last[index]
                    last[index] += step
                    out += varint(2 * step if step >= 0 else -2 * step - 1)
    return bytes(out)


def pack(shapes: dict[str, BaseGeometry]) -> bytes:
    directory, body = bytearray(struct.pack("<I", len(shapes))), bytearray()
    offsets: dict[bytes, int] = {}
    for key in sorted(shapes):
        encoded = encode(shapes[key])
        if encoded not in offsets:
            offsets[encoded] = len(body)
            body += encoded
        directory += struct.pack(f"<{KEY_BYTES}sI", key.encode(), offsets[encoded])
    return bytes(directory + body)


def main() -> None:
    parser = argparse.ArgumentParser(description="Makes cap-atlas's built-in shapes.")
    for name in "counties", "countries", "output":
        parser.add_argument(name, type=Path)
    paths = parser.parse_args()
    shapes = make_shapes(read_counties(paths.counties), read_countries(paths.countries))
    paths.output.write_bytes(pack(shapes))


if __name__ == "__main__":
    main()
