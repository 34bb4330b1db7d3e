import gzip
import pickle
from datetime import datetime, timezone

import pytest

import cap_validate as cap


@pytest.fixture
def sign(keys):
    def run(data, name="ec", **options):
        return cap.sign(data, key=keys / f"{name}.key", certificate=(keys / f"{name}.crt").read_text(), **options)

    return run


def refusal(data, **trust):
    with pytest.raises(cap.SignatureError) as caught:
        cap.verify(data, **trust)
    return pickle.loads(pickle.dumps(caught.value)).kind


def test_what_is_signed_verifies_in_any_form(sign, quake, keys):
    alert = cap.parse(quake)
    for signed in [sign(quake), sign(alert), sign(alert.to_json()), sign(quake).decode(), gzip.compress(sign(quake))]:
        verified = cap.verify(signed, authorities=keys / "root.crt")
        assert (verified.alert, verified.is_trusted, verified.algorithm) == (alert, True, "ecdsa-sha256")
    assert not cap.verify(sign(quake), integrity_only=True).is_trusted


def test_each_failure_has_its_kind(sign, quake, keys):
    pinned = {"certificates": keys / "ec.crt"}
    assert refusal(quake, **pinned) == "unsigned"
    assert refusal(sign(quake).replace(b"Severe", b"Minor"), **pinned) == "invalid"
    assert refusal(sign(quake, "stranger"), **pinned) == "untrusted"
    assert (
        refusal(sign(quake), authorities=keys / "root.crt", time=datetime(2000, 1, 1, tzinfo=timezone.utc))
        == "untrusted"
    )
    assert refusal(sign(quake, "stolen"), authorities=keys / "issuer.crt", crls=[keys / "after.crl"]) == "revoked"
    assert refusal(sign(quake), certificates=b"") == refusal(sign(quake), certificates="ec.crt") == "key"
    assert refusal(b"<html/>", **pinned) == refusal(sign(quake) * 2, **pinned) == "document"


def test_whom_to_trust_is_never_a_default(sign, quake, keys):
    for trust in [{}, {"certificates": None}, {"certificates": keys / "ec.crt", "integrity_only": True}]:
        with pytest.raises(TypeError, match="exactly one"):
            cap.verify(sign(quake), **trust)


def test_only_a_conforming_alert_is_signed(sign, quake):
    faulty = quake.replace(b"Public", b"Private")
    with pytest.raises(cap.ReadError) as caught:
        sign(faulty)
    assert caught.value.findings[0].rule == "addresses-required"
    assert cap.check(sign(faulty, allow=iter(["addresses-required"]))).is_signed
