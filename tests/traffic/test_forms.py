import json
from collections import Counter
from datetime import datetime

from lxml import etree

NS = {None: "urn:oasis:names:tc:emergency:cap:1.2"}
# Files that hold no alert, or none that the default policy reads, and the words that must say so.
REFUSED = {
    "spec-example1.json": "holds no XML element",
    "mow.DE-HE-KS-SE106-20250313-106-001.geojson": "only the shapes",
    "mow.DE-SL-SB-SE035-20260920-35-001.geojson": "only the shapes",
    "mowas-mapData.json": "only links",
    "jm-empty.atom": "only links",
    "kz-index.atom": "links",
    "ph-index.atom": "only links",
    "tt-index.rss": "only links",
    "meteoalarm-iceland.atom": "only summaries",
}


def converted(cap, path):
    done = cap("convert", "--to", "xml", "--cap-version", "1.2", path)
    assert done.returncode == 0, done.stderr.decode()
    return etree.fromstring(done.stdout).xpath("descendant-or-self::*[local-name()='alert']")


def pairs(parent, name):
    return Counter((pair[0].text, pair[1].text or "") for pair in parent.findall(name, NS))


def flat(lists):
    return Counter((name, value) for name, values in lists.items() for value in values)


def points(polygon):
    return [tuple(map(float, point.split(","))) for point in polygon.text.split()]


def test_each_recording_is_read_as_valid_xml_or_refused_for_its_reason(cap, shared):
    schema = etree.XMLSchema(etree.parse(shared / "cap/xsd/CAP-v1.2.xsd"))
    folders = ["dwd", "issuers", "meteoalarm", "nina", "nws", "wis2"]
    count = 0
    for path in sorted(path for folder in folders for path in (shared / "sources/data" / folder).iterdir()):
        if path.name in REFUSED:
            done = cap("convert", "--to", "xml", path)
            assert done.returncode == 1
            assert REFUSED[path.name] in done.stderr.decode(), path
            continue
        for alert in converted(cap, path):
            schema.assertValid(etree.fromstring(etree.tostring(alert)))
            count += 1
    assert count == 421


def test_every_nws_alert_keeps_its_values(cap, shared):
    path = shared / "sources/data/nws/active-2026-07-15.geojson"
    features = json.loads(path.read_text())["features"]
    assert len(features) == 396
    for feature, alert in zip(features, converted(cap, path), strict=True):
        given, [info] = feature["properties"], alert.findall("info", NS)
        [area] = info.findall("area", NS)
        renamed = {"id": "identifier", "messageType": "msgType", "response": "responseType"}
        for parent, names in [
            (alert, "id sender status messageType scope code note"),
            (info, "language category event response urgency severity certainty"),
            (info, "senderName headline description instruction web"),
            (area, "areaDesc"),
        ]:
            for name in names.split():
                assert parent.findtext(renamed.get(name, name), None, NS) == (given[name] or None), name
        for parent, name in [(alert, "sent"), (info, "effective"), (info, "onset"), (info, "expires")]:
            ours, theirs = parent.findtext(name, None, NS), given[name]
            assert (ours and datetime.fromisoformat(ours)) == (theirs and datetime.fromisoformat(theirs))
        references = [entry.split(",")[:2] for entry in alert.findtext("references", "", NS).split()]
        assert references == [[entry["sender"], entry["identifier"]] for entry in given["references"]]
        assert pairs(info, "eventCode") == flat(given["eventCode"])
        assert pairs(info, "parameter") == flat(given["parameters"])
        assert pairs(area, "geocode") == flat(given["geocode"])
        rings = feature["geometry"]["coordinates"] if feature["geometry"] else []
        assert list(map(points, area.findall("polygon", NS))) == [[(y, x) for x, y in ring] for ring in rings]


def test_no_german_polygon_leaves_germany(cap, shared):
    data = shared / "sources/data"
    for path in [*data.glob("nina/mow.*.json"), *data.glob("dwd/*"), data / "issuers/mowas-small.json"]:
        polygons = [polygon for alert in converted(cap, path) for polygon in alert.findall(".//polygon", NS)]
        assert polygons, path
        assert all(47.2 < y < 55.1 and 5.8 < x < 15.1 for polygon in polygons for y, x in points(polygon)), path
