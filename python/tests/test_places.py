import json
from datetime import datetime, timedelta

import pytest
import shapely

import cap_validate as cap

TOPEKA, PARIS = (39.05, -95.68), (48.86, 2.35)


@pytest.fixture
def coded(alert, info):
    def build(identifier, codes, **fields):
        return alert(identifier=identifier, info=[info(areas=[cap.Area(area_desc="There", geocode=codes)], **fields)])

    return build


def test_the_warnings_here_come_worst_first_and_doubtful_ones_are_kept(coded, noon):
    county, zone = coded("county", {"SAME": "020177"}), coded("zone", {"UGC": "KSZ039"}, severity="Extreme")
    alerts = [county, zone, county, county.replace(identifier="test", status="Test")]
    found = cap.active(iter(alerts), at=TOPEKA, time=noon)
    assert [(warning.alert, warning.info, warning.coverage) for warning in found] == [
        (zone, zone.info[0], "unknown"),
        (county, county.info[0], "inside"),
    ]
    assert (found[0].unresolved, found[1].basis) == ((("UGC", "KSZ039"),), "inside, by its SAME codes")
    assert cap.active(alerts, at=PARIS, time=noon) == []
    assert [warning.alert.identifier for warning in cap.active(alerts, statuses=["Test"])] == ["test"]
    assert zone.covers(TOPEKA) and county.covers(shapely.Point(-95.68, 39.05)) and not zone.covers(PARIS)


def test_loaded_shapes_settle_a_doubt(coded, noon, tmp_path):
    zone, atlas, box = coded("zone", {"UGC": "KSZ039"}), cap.Atlas(), shapely.box(-96, 39, -95, 40)
    feature = {"type": "Feature", "properties": {"STATE": "KS", "ZONE": "039"}, "geometry": box.__geo_interface__}
    (tmp_path / "zones.json").write_text(json.dumps(feature))
    assert atlas.load(tmp_path / "zones.json") == (["UGC"], 1, 0)
    assert cap.active([zone], at=TOPEKA, time=noon, atlas=atlas)[0].coverage is cap.Coverage.INSIDE
    assert shapely.geometry.shape(zone.to_geojson(atlas=atlas)["features"][0]["geometry"]).equals(box)
    assert zone.__geo_interface__["features"][0]["geometry"] is None

    (tmp_path / "bad.json").write_text("{")
    with pytest.raises(cap.Error, match="bad.json"):
        atlas.load(tmp_path / "bad.json")
    with pytest.raises(FileNotFoundError):
        atlas.load(tmp_path / "none.json")


def test_updates_and_cancels_apply_from_when_they_are_sent(alert, info, noon):
    hour = timedelta(hours=1)
    first = alert(info=[info()])
    update = first.update(identifier="2", sent=noon + hour, info=[info(expires=noon + 9 * hour)])
    messages = [update.cancel(identifier="3", sent=noon + 2 * hour), update, first]
    times = [noon + hours * hour for hours in [-1, 0, 1, 2]]
    standing = [[warning.alert.identifier for warning in cap.active(messages, time=time)] for time in times]
    assert standing == [[], ["1"], ["2"], []]

    lifecycle = cap.Lifecycle(messages[1:])
    assert [lifecycle.state(first, first.info[0], time) for time in times[:3]] == ["upcoming", "in-force", "replaced"]
    assert lifecycle.state(update, update.info[0], noon + 9 * hour) is cap.State.EXPIRED
    lifecycle.record(messages[0])
    assert lifecycle.state(update, update.info[0], times[3]) is cap.State.CANCELLED
    lifecycle.prune(noon + 3 * hour)
    assert lifecycle.state(update, update.info[0], times[3]) is cap.State.IN_FORCE
    all_clear = alert(info=[info(response_type=["AllClear"])])
    assert lifecycle.state(all_clear, all_clear.info[0]) is cap.State.ALL_CLEAR


def test_the_readers_language_leads(quake):
    alert = cap.parse(quake)
    [warning] = cap.active([alert], time=alert.sent, statuses=["Exercise"], languages=["en-GB"])
    assert list(warning.blocks) == alert.info_to_show(["en-GB"]) == [alert.info[1]]


def test_a_time_without_a_zone_is_an_error():
    with pytest.raises(cap.Error, match="no zone"):
        cap.active([], time=datetime(2026, 1, 1))


def test_geojson_that_would_take_all_memory_is_refused(alert, info):
    wide = alert(info=[info(description="x" * 4_000_000, areas=[cap.Area(area_desc="Here")] * 20_000)])
    with pytest.raises(cap.Error, match="per_block"):
        wide.to_geojson()
    assert len(wide.to_geojson(per_block=True)["features"]) == 1
