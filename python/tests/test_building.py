import copy
import pickle
from datetime import datetime, timedelta, timezone
from zoneinfo import ZoneInfo

import pytest
import shapely

import cap_validate as cap


def rebuilt(record):
    return type(record)(**{name: getattr(record, name) for name in record._fields})


def test_the_fields_of_an_alert_build_it_again(samples):
    for name in ["earthquake.xml", "tsunami-update.xml"]:
        alert = cap.read(samples / name)
        blocks = [
            rebuilt(info).replace(areas=map(rebuilt, info.areas), resources=map(rebuilt, info.resources))
            for info in alert.info
        ]
        assert rebuilt(alert).replace(info=blocks).to_xml() == alert.to_xml()


def test_an_alert_that_does_not_conform_is_not_built(alert, info):
    with pytest.raises(cap.BuildError) as refusal:
        alert(scope="Private", info=[info(resources=[cap.Resource(resource_desc="Map", mime_type="png")])])
    found = [(finding.rule, finding.path, finding.line) for finding in refusal.value.findings]
    assert found == [
        ("addresses-required", "/alert/addresses", None),
        ("mime-type-form", "/alert/info[1]/resource[1]/mimeType", None),
    ]
    with pytest.raises(cap.BuildError, match="addresses-required"):
        alert().replace(scope="Private")


def test_a_wrong_value_names_its_argument_and_its_rule(alert, info):
    def area(**fields):
        return cap.Area(area_desc="Here", **fields)

    def resource(**fields):
        return cap.Resource(resource_desc="Map", mime_type="image/png", **fields)

    cases = [
        (alert, "identifier", "a b", "identifier-chars"),
        (alert, "sent", datetime(2026, 1, 1), "datetime-no-offset"),
        (alert, "sent", "2026-01-01T00:00:00", "datetime-no-offset"),
        (info, "severity", "Awful", "schema-enum"),
        (area, "polygons", [[(0, 0), (0, 1), (1, 1), (1, 0)]], "polygon-closed"),
        (area, "circles", [((-99, 19), 5)], "coordinate-range"),
        (area, "circles", [((float("nan"), 19), 5)], "coordinate-range"),
        (resource, "size", -1, "size-non-negative"),
    ]
    for build, name, value, rule in cases:
        with pytest.raises(cap.BuildError) as refusal:
            build(**{name: value})
        assert [(finding.path, finding.rule) for finding in refusal.value.findings] == [(name, rule)]
        assert rule in cap.rules()
    for build, name, value in [(alert, "codes", "IPAWSv1.0"), (alert, "info", [1]), (info, "event", None)]:
        with pytest.raises(TypeError, match=f"^{name}: expected"):
            build(**{name: value})
    with pytest.raises(TypeError, match="headlin"):
        info().replace(headlin="x")


def test_a_time_keeps_its_instant_and_its_offset(alert):
    second_half_past_one = datetime(2026, 11, 1, 1, 30, 0, 999_999, ZoneInfo("America/Chicago"), fold=1)
    assert alert(sent=second_half_past_one).to_dict()["sent"] == "2026-11-01T01:30:00-06:00"
    assert alert(sent=datetime(1969, 1, 1, 0, 0, 0, 5, timezone.utc)).to_dict()["sent"] == "1969-01-01T00:00:00-00:00"
    assert alert(sent=datetime.max.replace(tzinfo=timezone.utc)).to_dict()["sent"] == "9999-12-31T23:59:59-00:00"


def test_pairs_keep_their_order_and_repeats():
    codes = cap.Area(area_desc="Two counties", geocode={"SAME": ["020177", "020045"], "UGC": "KSC177"}).geocode
    assert codes == (("SAME", "020177"), ("SAME", "020045"), ("UGC", "KSC177"))
    assert (codes["SAME"], codes.get_all("SAME"), codes.get("ZIP")) == ("020177", ["020177", "020045"], None)
    assert "UGC" in codes and "ZIP" not in codes and codes[2] in codes
    with pytest.raises(KeyError):
        codes["ZIP"]


def test_shapely_geometries_go_in_and_come_out_longitude_first():
    box = shapely.box(-100, 19, -99, 20)
    area = cap.Area(area_desc="Box", polygons=[box])
    assert area.polygons[0][0] == (19, -99)
    assert shapely.geometry.shape(area).equals(box)
    assert cap.Area(area_desc="Words").__geo_interface__ is None
    with pytest.raises(cap.BuildError, match="holes"):
        cap.Area(area_desc="Ring", polygons=[box.difference(box.buffer(-0.1))])


def test_an_update_and_a_cancel_refer_to_all_before_them(alert, info, noon):
    first = alert(codes=["local"], info=[info()])
    update = first.update(identifier="2", sent=noon + timedelta(hours=1), info=[info(severity="Extreme")])
    cancel = update.cancel(identifier="3", sent=noon + timedelta(hours=2), note="Over")
    assert (update.message_type, update.codes, update.info[0].severity) == ("Update", ("local",), "Extreme")
    assert (cancel.message_type, cancel.note) == ("Cancel", "Over")
    assert cancel.references == (first.reference, update.reference)


def test_a_conversion_says_what_it_changed(samples, alert):
    old = cap.read(samples / "flood-1.0.xml")
    new, changes = old.to_version("1.2")
    assert new.version == "1.2"
    assert {("defaulted", "/alert/scope"), ("lost", "/alert/references")} < {change[:2] for change in changes}
    with pytest.warns(cap.LossWarning) as caught:
        assert old.replace() == new
    assert len(caught) == len(changes)
    with pytest.raises(cap.Error, match="Draft"):
        alert(status="Draft").to_version("1.0")


def test_an_embedded_file_gets_its_size_and_digest():
    resource = cap.Resource.embed(b"abc", resource_desc="Note", mime_type="text/plain")
    assert (resource.size, resource.digest) == (3, "a9993e364706816aba3e25717850c26c9cd0d89d")


@pytest.mark.parametrize("protocol", [0, pickle.HIGHEST_PROTOCOL])
def test_values_survive_pickling(samples, protocol):
    values = []
    for path in sorted(samples.glob("*.xml")):
        report = cap.check(path, policy="salvage")
        info = report.alert.info[0]
        values += [report, report.alert, info, *info.areas, *info.resources, info.parameters, info.severity]
    for value in values:
        assert pickle.loads(pickle.dumps(value, protocol)) == copy.deepcopy(value) == value
    error = cap.check(samples / "faulty.xml").error
    again = pickle.loads(pickle.dumps(error, protocol))
    assert (str(again), again.findings, again.is_salvageable) == (str(error), error.findings, True)


def test_records_are_values(quake, info):
    alert = cap.parse(quake)
    assert len({alert, cap.parse(quake), *alert.info, *cap.parse(quake).info}) == 3
    assert alert != alert.replace(note="Other") and alert != "text"
    with pytest.raises(AttributeError):
        alert.note = "Other"
    assert repr(alert) == (
        "<Alert identifier='sismo-20260919-110002' sender='sismos@example.org' sent='2026-09-19T11:00:02-06:00'"
        " status='Exercise' message_type='Alert'>"
    )
    shown = repr(info(headline="\x9b2J" + "long " * 1000))
    assert len(shown) < 200 and "\x9b" not in shown


def test_the_worse_is_the_greater():
    assert sorted(cap.Severity) == ["Unknown", "Minor", "Moderate", "Severe", "Extreme"]
    assert cap.Severity.EXTREME >= "Severe" and "Moderate" < cap.Severity.EXTREME and cap.Severity.MINOR <= "Minor"
    assert [max(scale) for scale in [cap.Urgency, cap.Certainty, cap.Level, cap.Coverage]] == [
        "Immediate",
        "Observed",
        "error",
        "inside",
    ]
    with pytest.raises(ValueError, match="Awful"):
        max(cap.Severity.MINOR, "Awful")


def test_no_shapely_ring_is_taken_latitude_first():
    box = shapely.box(13, 52, 14, 53)
    several = shapely.MultiPolygon([box, shapely.box(0, 1, 2, 3)])
    polygons = cap.Area(area_desc="Boxes", polygons=[box.exterior, several, box.__geo_interface__]).polygons
    assert [polygon[0] for polygon in polygons] == [(52, 14), (52, 14), (1, 2), (52, 14)]
    with pytest.raises(TypeError, match="longitude first"):
        cap.Area(area_desc="Box", polygons=[box.exterior.coords])


def test_building_changes_nothing_in_silence(alert, info, samples, noon):
    with pytest.warns(cap.LossWarning, match="description: XML cannot hold"):
        info(description="Word's\x0bline break")
    with pytest.raises(cap.BuildError, match="categories"):
        info(categories=[])
    with pytest.warns(cap.LossWarning) as caught:
        cap.read(samples / "flood-1.0.xml").cancel(identifier="2", sent=noon)
    assert any("crue-2005-030" in str(warning.message) for warning in caught)
    assert alert(info=[copy.copy(info())]).to_xml() == alert(info=[info()]).to_xml()
