"""The Python package says what the command says, on every recording."""

import dataclasses
import json
import pickle
import warnings

import pytest

import cap_validate

pytestmark = pytest.mark.filterwarnings("ignore::cap_validate.LossWarning")


@pytest.fixture(scope="module")
def files(shared):
    folders = ["corpus/alerts", "corpus/feeds", "cases", "sources/data"]
    found = [path for folder in folders for path in sorted((shared / folder).rglob("*"))]
    found = [path for path in found if path.is_file() and path.suffix != ".geojson"]
    assert len(found) > 150
    return [*found, shared / "sources/data/nws/active-2026-07-15.geojson"]


@pytest.mark.parametrize("profiles", [[], ["auto", "google"]])
def test_the_findings_are_the_commands(cap, files, profiles):
    for path in files:
        output = cap("validate", "--format=json", *(f"--profile={name}" for name in profiles), path).stdout
        expected = [(line["conforms"], line["findings"]) for line in map(json.loads, output.splitlines())]
        documents = cap_validate.check_all(path, profiles=profiles)
        reports = [report for document in documents for report in document.reports or [document]]
        found = [(report.conforms, list(map(dataclasses.asdict, report.findings))) for report in reports]
        assert found == expected, path


@pytest.mark.parametrize("policy", ["strict", "lenient", "salvage"])
def test_the_xml_is_the_commands(cap, files, policy, tmp_path):
    count = 0
    for number, path in enumerate(files):
        folder = tmp_path / str(number)
        cap("convert", "--to=xml", *([] if policy == "lenient" else [f"--{policy}"]), f"--output={folder}/", path)
        try:
            alerts = cap_validate.read_all(path, policy=policy)
        except cap_validate.ReadError:
            alerts = []
        expected = sorted(written.read_bytes() for written in folder.glob("*"))
        assert sorted(alert.to_xml() for alert in alerts) == expected, path
        assert pickle.loads(pickle.dumps(alerts)) == alerts, path
        count += len(alerts)
    assert count > 300


@pytest.mark.parametrize("place", [None, (34.05, -118.24), (30.27, -97.74), (44.98, -93.27)])
def test_the_active_warnings_are_the_commands(cap, shared, place):
    path = shared / "sources/data/nws/active-2026-07-15.geojson"
    alerts = cap_validate.read_all(path)
    time = max(alert.sent for alert in alerts if alert.status == "Actual")
    where = [f"--at={place[0]},{place[1]}"] if place else []
    lines = map(
        json.loads, cap("active", "--format=json", f"--time={time.isoformat()}", *where, path).stdout.splitlines()
    )
    found = cap_validate.active(alerts, at=place, time=time)
    expected = [(line["identifier"], line["event"], line.get("coverage"), line.get("basis")) for line in lines]
    assert [(one.alert.identifier, one.info.event, one.coverage, one.basis) for one in found] == expected != []


def test_ninas_shapes_can_be_given(shared):
    path = shared / "sources/data/nina/mow.DE-HE-KS-SE106-20250313-106-001.json"
    with warnings.catch_warnings():
        warnings.simplefilter("error")
        alert = cap_validate.parse(path.read_bytes(), shapes=path.with_suffix(".geojson").read_text("utf-8"))
    assert alert == cap_validate.read(path) != cap_validate.parse(path.read_bytes())
