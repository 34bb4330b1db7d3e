"""These run against the installed package. Those that need CAP and CAP_SHARED_DIR are in tests/traffic."""

from datetime import datetime, timedelta, timezone
from pathlib import Path

import pytest

import cap_validate as cap

ROOT = Path(__file__).parents[2]


@pytest.fixture
def samples():
    return ROOT / "samples"


@pytest.fixture
def keys():
    return ROOT / "tests" / "keys"


@pytest.fixture
def quake(samples):
    return (samples / "earthquake.xml").read_bytes()


@pytest.fixture
def noon():
    return datetime(2026, 3, 1, 12, tzinfo=timezone(timedelta(hours=-6)))


@pytest.fixture
def info():
    def build(**fields):
        levels = {"urgency": "Expected", "severity": "Severe", "certainty": "Likely"}
        return cap.Info(**{"categories": ["Met"], "event": "Flood", **levels, **fields})

    return build


@pytest.fixture
def alert(noon):
    def build(**fields):
        header = {"identifier": "1", "sender": "duty@example.org", "sent": noon, "status": "Actual", "scope": "Public"}
        return cap.Alert(**{**header, **fields})

    return build
