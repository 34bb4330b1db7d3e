"""Which warnings apply where, judged from the NWS's own JSON with shapely."""

import csv
import json
import random
from concurrent.futures import ThreadPoolExecutor
from datetime import datetime

import pytest
import shapely
from shapely import Point
from shapely.geometry import shape

TIME = "2026-07-15T20:00:44Z"
ALERTS = "sources/data/nws/active-2026-07-15.geojson"
ZONES = "sources/data/shapes/UGC-nws-snapshot.geojson"
# Nearer to an edge than this, in degrees, either answer is right.
BORDER = 1e-5


@pytest.fixture(scope="module")
def zones(shared):
    parts = {}
    for feature in json.loads((shared / ZONES).read_text())["features"]:
        parts.setdefault(feature["id"], []).append(shapely.make_valid(shape(feature["geometry"])))
    return {code: shapely.union_all(shapes) for code, shapes in parts.items()}


@pytest.fixture(scope="module")
def warnings(shared, zones):
    """Each warning in force: its ground, and the right answers outside that."""
    now, features = datetime.fromisoformat(TIME), json.loads((shared / ALERTS).read_text())["features"]
    ended = {earlier["identifier"] for feature in features for earlier in feature["properties"]["references"]}
    found = {}
    for feature in features:
        alert = feature["properties"]
        is_warning = alert["status"] == "Actual" and alert["messageType"] != "Cancel"
        is_current = datetime.fromisoformat(alert["effective"]) <= now < datetime.fromisoformat(alert["expires"])
        if not is_warning or not is_current or alert["response"] == "AllClear" or alert["id"] in ended:
            continue
        codes = alert["geocode"].get("UGC", [])
        drawn = feature["geometry"] and shapely.make_valid(shape(feature["geometry"]))
        ground = drawn or shapely.union_all([zones[code] for code in codes if code in zones])
        if not drawn and not (codes and set(codes) <= zones.keys()):
            # A zone has no shape, so the judge knows only part of the ground.
            outside = {None, "unknown", "inside"}
        elif not drawn and any("/fire/" in zone for zone in alert["affectedZones"]):
            # The file has the public zones of these codes, which may be other ground.
            outside = {None, "unknown"}
        else:
            outside = {None}
        found[alert["id"]] = (ground, outside)
    return found


@pytest.fixture(scope="module")
def points(warnings):
    """Half anywhere over the contiguous states, and half in the box of some warning."""
    seeded = random.Random(13)
    boxes = [ground.bounds for ground, _ in warnings.values() if not ground.is_empty]
    chosen = [(-125, 24, -66, 50)] * 500 + seeded.choices(boxes, k=500)
    return [Point(seeded.uniform(west, east), seeded.uniform(south, north)) for west, south, east, north in chosen]


def answers(cap, shared, points, *options):
    def ask(point):
        place = f"--at={point.y:.9f},{point.x:.9f}"
        done = cap("active", place, "--time", TIME, "--format", "json", *options, shared / ALERTS)
        assert done.returncode == 0, done.stderr.decode()
        return {line["identifier"]: line["coverage"] for line in map(json.loads, done.stdout.splitlines())}

    with ThreadPoolExecutor(2) as pool:
        return list(pool.map(ask, points))


def test_the_warnings_in_force_are_the_judges(cap, shared, warnings):
    lines = cap("active", "--time", TIME, "--format", "json", shared / ALERTS).stdout.splitlines()
    assert len(warnings) > 300
    assert sorted(json.loads(line)["identifier"] for line in lines) == sorted(warnings)


def test_with_the_zones_each_point_gets_the_judges_warnings(cap, shared, warnings, points):
    hits = 0
    for point, answer in zip(points, answers(cap, shared, points, "--shapes", shared / ZONES), strict=True):
        for identifier, (ground, outside) in warnings.items():
            is_inside = ground.contains(point)
            hits += is_inside
            if answer.get(identifier) not in ({"inside"} if is_inside else outside):
                assert ground.boundary.distance(point) < BORDER, (point, identifier, answer.get(identifier))
    assert hits > 500


def test_with_the_built_in_shapes_no_warning_is_missed_and_paris_gets_none(cap, shared, warnings, points):
    *found, paris = answers(cap, shared, [*points, Point(2.35, 48.86)])
    for point, answer in zip(points, found, strict=True):
        assert {identifier for identifier, (ground, _) in warnings.items() if ground.contains(point)} <= set(answer)
    assert paris == {}


@pytest.mark.parametrize("options", [[], ["--per-block", "--shapes", "builtin"]])
def test_every_geometry_is_valid(cap, shared, options):
    with open(shared / "corpus/MANIFEST.tsv", newline="") as manifest:
        paths = [shared / "corpus" / next(iter(row.values())) for row in csv.DictReader(manifest, delimiter="\t")]
    count = 0
    for path in [*paths, *(shared / "cases/places").iterdir(), shared / ALERTS]:
        output = cap("convert", "--salvage", "--to", "geojson", *options, path).stdout
        for feature in json.loads(output)["features"] if output else []:
            if feature["geometry"]:
                count += 1
                assert shapely.is_valid_reason(shape(feature["geometry"])) == "Valid Geometry", path
    assert count > 200
