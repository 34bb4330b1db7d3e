import gzip
import io
import json
import random
import sys
import threading
import warnings
import zipfile
from datetime import datetime, timedelta, timezone

import pytest

import cap_validate as cap


def atom(*entries):
    entries = b"".join(b"<entry><id>1</id>" + entry + b"</entry>" for entry in entries)
    return b'<feed xmlns="http://www.w3.org/2005/Atom"><id>f</id>' + entries + b"</feed>"


def embedded(xml):
    return b'<content type="text/xml">' + xml.partition(b"?>")[2] + b"</content>"


def test_fields_are_pythons_own_types(samples):
    alert = cap.read(samples / "tsunami-update.xml")
    info, zone = alert.info[0], timezone(timedelta(hours=12))
    assert (alert.sent, alert.sent.tzinfo) == (datetime(2026, 4, 8, 15, 42, tzinfo=zone), zone)
    assert alert.message_type is cap.MessageType.UPDATE
    assert (info.severity, f"{info.severity}", json.dumps(info.categories)) == (
        "Extreme",
        "Extreme",
        '["Geo", "Safety"]',
    )
    assert alert.incidents == ("2026-014", "Lau Basin quake")
    assert alert.references[0].identifier == "tsunami-2026-014-1"
    assert (alert.note, alert.codes, info.effective) == (None, (), None)
    assert info.resources[0].deref_uri.startswith(b"Route 1")
    assert info.areas[0].polygons[0][1] == cap.Point(latitude=-15.9, longitude=-179.7)
    assert info.areas[0].altitude == (0, 98.4)


def test_an_old_alert_keeps_its_version_and_its_undated_references(samples):
    alert = cap.read(str(samples / "flood-1.0.xml"))
    assert (alert.version, alert.scope, alert.info[0].certainty) == ("1.0", "Public", "Likely")
    assert alert.references == (("crues@example.org", "crue-2005-030", None),)
    assert b"Very Likely" in alert.to_xml()


def test_every_form_gives_the_same_alert(quake, samples):
    alert, packed = cap.parse(quake), io.BytesIO()
    with zipfile.ZipFile(packed, "w", zipfile.ZIP_DEFLATED) as archive:
        archive.writestr("a.xml", quake)
    text = quake.decode()
    forms = [text, bytearray(quake), memoryview(quake), samples / "earthquake.xml", gzip.compress(quake)]
    forms += [packed.getvalue(), text.replace("UTF-8", "UTF-16").encode("utf-16"), atom(embedded(quake))]
    for form in [*forms, alert.to_xml(), alert.to_json(), alert.to_dict(), alert.to_protobuf()]:
        assert cap.parse(form) == cap.check(form).alert == alert
        assert cap.parse_all(form) == [alert]


def test_a_str_is_already_decoded_whatever_it_declares(quake):
    text = quake.decode().replace("UTF-8", "ISO-8859-1")
    alerts = [cap.parse(text), cap.check(text).alert, *cap.parse_all(text + text), cap.parse(text.encode("latin-1"))]
    assert alerts == [cap.parse(quake)] * 5


def test_each_policy_reads_what_it_should(quake):
    zulu = quake.replace(b"11:00:02-06:00", b"17:00:02Z")
    assert cap.parse(zulu) == cap.parse(quake)
    with pytest.raises(cap.ReadError, match="datetime-no-zone-letter"):
        cap.parse(zulu, policy=cap.Policy.STRICT)

    open_ring = quake.replace(b" 19.15,-98.95<", b"<")
    with pytest.raises(cap.ReadError, match='policy="salvage"') as refusal:
        cap.parse(open_ring)
    assert [(finding.rule, finding.line) for finding in refusal.value.findings][0] == ("polygon-closed", 34)
    assert refusal.value.is_salvageable
    assert cap.parse(open_ring, policy="salvage") == cap.parse(quake)
    assert cap.check(open_ring, policy="salvage").findings[0].repair == "closed"


def test_options_reach_the_reader(quake, samples):
    rules = {finding.rule for finding in cap.check(quake, profiles=["ipaws"]).findings}
    assert rules and all(rule.startswith("ipaws-") for rule in rules) and rules < cap.rules().keys()
    assert cap.check(quake, profiles=["ipaws"], allow=rules).findings == []
    assert cap.check(quake.replace(b" 19.15,-98.95<", b"<"), schema_only=True).conforms
    assert cap.check(quake, limits=cap.Limits(alert_bytes=100)).findings[0].rule == "limit-exceeded"
    assert cap.check(samples / "faulty.xml", limits=cap.Limits(findings=1)).omitted > 0

    zoneless = (samples / "storm-1.1.xml").read_text().replace("-05:00", "")
    assert cap.check(zoneless).alert is None
    assert cap.parse(zoneless, assume_offset=timedelta(hours=-5)) == cap.read(samples / "storm-1.1.xml")


@pytest.mark.parametrize(
    ("options", "error", "words"),
    [
        ({"policy": "loose"}, ValueError, "strict, lenient or salvage"),
        ({"profiles": ["ipaw"]}, ValueError, "ipaws, wea"),
        ({"profiles": "ipaws"}, TypeError, "profiles: expected a list"),
        ({"profile": ["ipaws"]}, TypeError, "the options are policy, profiles"),
        ({"profiles": ["ipaws"], "schema_only": True}, ValueError, "schema_only"),
        ({"allow": ["no-such"]}, ValueError, "no-such"),
        ({"assume_offset": 6}, TypeError, "timedelta"),
        ({"assume_offset": timedelta(hours=20)}, ValueError, "assume_offset"),
    ],
)
def test_a_wrong_option_is_named(quake, options, error, words):
    with pytest.raises(error, match=words):
        cap.check(quake, **options)


def test_a_wrong_input_is_named(quake, tmp_path):
    with pytest.raises(FileNotFoundError, match="none.xml"):
        cap.read(tmp_path / "none.xml")
    with pytest.raises(IsADirectoryError):
        cap.read_all(tmp_path)
    with pytest.raises(cap.ReadError, match=r"use read\(\)"):
        cap.parse("alert.xml")
    with pytest.raises(cap.ReadError, match="holds 2 alerts"):
        cap.parse(quake + quake)
    with pytest.raises(TypeError, match="NoneType"):
        cap.parse(None)
    for data in [b"", b"<html>502</html>", b'{"error": 1}', b"PK\x03\x04"]:
        report = cap.check(data)
        assert not report.conforms and report.alert is None and report.error.findings
        with pytest.raises(cap.ReadError):
            cap.parse_all(data)


def test_a_feed_loses_nothing_in_silence(quake):
    broken, link = embedded(quake.replace(b"Exercise", b"Drill")), b'<link href="https://example.org/1.cap"/>'
    with pytest.warns(cap.LossWarning, match="alert 1 was not read") as caught:
        assert cap.parse_all(atom(broken, embedded(quake))) == [cap.parse(quake)]
    assert (caught[0].message.findings[0].rule, caught[0].filename) == ("schema-enum", __file__)
    with pytest.warns(cap.LossWarning, match="example.org/1.cap"):
        assert len(cap.parse_all(atom(link, embedded(quake)))) == 1
    with pytest.warns(cap.LossWarning, match="xml-well-formed"):
        assert len(cap.parse_all(atom(embedded(quake))[:-4])) == 1
    for useless in [atom(broken), atom(link), atom(b"<title>Gale</title>")]:
        with pytest.raises(cap.ReadError):
            cap.parse_all(useless)
    assert cap.parse_all(atom()) == []
    assert cap.check_all(atom(link))[0].links == ["https://example.org/1.cap"]


def test_damaged_input_gives_an_alert_or_a_read_error(quake):
    alert, chance, outcomes = cap.parse(quake), random.Random(1), set()
    forms = [quake, alert.to_json().encode(), alert.to_protobuf(), gzip.compress(quake), atom(embedded(quake))]
    for _ in range(1500):
        data = bytearray(chance.choice(forms))
        at = chance.randrange(len(data))
        data[at : at + chance.randrange(9)] = chance.randbytes(chance.randrange(3))
        try:
            with warnings.catch_warnings():
                warnings.simplefilter("ignore", cap.LossWarning)
                alerts = cap.parse_all(data, policy="salvage")
        except cap.ReadError:
            outcomes.add("refused")
        else:
            assert [cap.parse(alert.to_xml()) for alert in alerts] == alerts
            outcomes.add("read")
    assert outcomes == {"read", "refused"}


def test_deep_input_is_refused_on_a_small_stack(quake):
    deep = [
        quake.replace(b"<note>", b"<note>" + b"<a>" * 100_000),
        b'{"info":' + b"[" * 100_000 + b"]" * 100_000 + b"}",
    ]
    reports = []
    before = threading.stack_size(1 << 20)
    thread = threading.Thread(target=lambda: reports.extend(map(cap.check, deep)))
    thread.start()
    threading.stack_size(before)
    thread.join()
    assert ["over the limit of 64" in str(report.error) for report in reports] == [True, True]


@pytest.mark.parametrize("read", [cap.parse, cap.check])
def test_other_threads_run_while_a_large_alert_is_read(quake, read):
    large = quake.replace(b"<circle>", b"<circle>1,1 1</circle>" * 200_000 + b"<circle>", 1)
    steps, go = [], threading.Event()
    thread = threading.Thread(target=lambda: (go.wait(), steps.append("other")))
    before = sys.getswitchinterval()
    # So that only a call that lets go of the GIL can give the other thread its turn.
    sys.setswitchinterval(1000)
    try:
        thread.start()
        go.set()
        for _ in range(20):
            if not steps:
                read(large)
        steps.append("read")
    finally:
        sys.setswitchinterval(before)
    thread.join()
    assert steps == ["other", "read"]


def test_unusable_shapes_get_a_warning(quake):
    with pytest.warns(cap.LossWarning, match="404"):
        cap.parse(cap.parse(quake).to_json(), shapes=b"<html>404</html>")
