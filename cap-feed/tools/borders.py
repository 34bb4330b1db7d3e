#!/usr/bin/env python3
"""Writes data/borders.txt from Natural Earth's 1:50m countries.

    npm pack world-atlas@2.0.2 && tar xf world-atlas-2.0.2.tgz
    python3 tools/borders.py package/countries-50m.json > data/borders.txt
"""

import json
import sys
from collections.abc import Iterator
from itertools import accumulate, pairwise
from pathlib import Path
from typing import Any

Point = tuple[int, int]
FULL_TURN = 36000
SOUTH_POLE = -9000

HEADER = """\
# Country outlines from Natural Earth (public domain), 1:50m, by way of world-atlas 2.0.2.
# Made by tools/borders.py. One ring to a line, in hundredths of a degree: the first
# longitude and latitude, then the step to each next point."""


def read_arcs(topology: dict[str, Any]) -> list[list[Point]]:
    scale, shift = topology["transform"]["scale"], topology["transform"]["translate"]

    def axis(arc: list[list[int]], index: int) -> list[int]:
        totals = accumulate(step[index] for step in arc)
        return [round((total * scale[index] + shift[index]) * 100) for total in totals]

    return [list(zip(axis(arc, 0), axis(arc, 1))) for arc in topology["arcs"]]


def read_rings(topology: dict[str, Any]) -> Iterator[list[Point]]:
    arcs = read_arcs(topology)
    for country in topology["objects"]["countries"]["geometries"]:
        polygons = [country["arcs"]] if country["type"] == "Polygon" else country["arcs"]
        for polygon in polygons:
            for ring in polygon:
                yield [point for i in ring for point in (arcs[i] if i >= 0 else arcs[~i][::-1])]


def encode(ring: list[Point]) -> str:
    steps = [ring[0]]
    for (x0, y0), (x1, y1) in pairwise(ring):
        # The short way round, so that a ring stays whole across the antimeridian.
        step = ((x1 - x0 + FULL_TURN // 2) % FULL_TURN - FULL_TURN // 2, y1 - y0)
        if step != (0, 0):
            steps.append(step)
    if turn := sum(x for x, _ in steps[1:]):
        # Antarctica goes right round, so close it along the pole.
        steps += [(0, SOUTH_POLE - ring[0][1]), (-turn, 0)]
    return " ".join(f"{x} {y}" for x, y in steps)


if __name__ == "__main__":
    print(HEADER)
    for outline in read_rings(json.loads(Path(sys.argv[1]).read_text())):
        print(encode(outline))
