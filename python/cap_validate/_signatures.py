"""Signing and verifying."""

import os
import sys
from collections.abc import Iterable
from datetime import datetime
from pathlib import Path
from typing import TYPE_CHECKING

from . import _native
from ._enums import Policy
from ._findings import ReadError, SignatureError
from ._native import Alert
from ._reading import Data, Options, check, content, documents, only_report, reader_with
from ._results import Verified
from ._values import Limits

if sys.version_info >= (3, 11):
    from typing import Unpack
elif TYPE_CHECKING:
    from typing_extensions import Unpack

Pem = bytes | bytearray | str | os.PathLike[str]


def _pem(given: Pem) -> bytes:
    if isinstance(given, str):
        if "-----BEGIN" not in given:
            raise SignatureError("a str is taken as PEM text, and this is none; for a file, pass a pathlib.Path", "key")
        return given.encode()
    if isinstance(given, (bytes, bytearray)):
        return bytes(given)
    if not isinstance(given, os.PathLike):
        raise TypeError(
            f"expected PEM or a path, not {type(given).__name__}; one PEM text can hold several certificates"
        )
    return Path(given).read_bytes()


def sign(
    data: Alert | Data, *, key: Pem, certificate: Pem, allow: Iterable[str] = (), limits: Limits | None = None
) -> bytes:
    """The alert's XML with an enveloped signature. XML is signed as it stands.

    `key` is an unencrypted RSA or ECDSA key, and `certificate` is its own, followed by any intermediate ones.
    Raises ReadError if the alert breaks a rule that is not in `allow`, and otherwise SignatureError.
    """
    allow = allow if isinstance(allow, str) else list(allow)
    options: Options = {"policy": Policy.STRICT, "allow": allow, "limits": limits}
    report = check(data, **options)
    if report.alert is None:
        raise report.error or SignatureError("there is no alert")
    return _native.sign(report.source or report.alert.to_xml(), _pem(key), _pem(certificate), reader_with(options))


def verify(
    data: Data,
    *,
    certificates: Pem | None = None,
    authorities: Pem | None = None,
    integrity_only: bool = False,
    crls: Iterable[Pem] = (),
    time: datetime | str | None = None,
    allow_wmo_composer: bool = False,
    **options: "Unpack[Options]",
) -> Verified:
    """Verifies the signature of one alert, or raises SignatureError.

    Give exactly one of `certificates` (trust these keys), `authorities` (trust any valid certificate that chains to
    one of these, as of `time`) and `integrity_only`. `crls` are revocation lists. `allow_wmo_composer` accepts an
    alert that the WMO's CAP Composer indented after signing.
    """
    if (certificates is not None) + (authorities is not None) + bool(integrity_only) != 1:
        raise TypeError("give exactly one of certificates, authorities and integrity_only")
    if time is not None and authorities is None:
        raise TypeError("time is for the dates of a chain, and so needs authorities")
    if isinstance(data, Alert):
        raise TypeError("an Alert keeps no signature; pass the bytes that it came as, or its report's source")
    if isinstance(crls, (bytes, str, os.PathLike)):
        raise TypeError("crls: expected a list")
    reader = reader_with(options)
    try:
        report = only_report(documents(data, content(data, reader), reader, None, keep_sources=True))
    except ReadError as error:
        raise SignatureError(str(error)) from None
    if report.source is None:
        raise SignatureError(str(report.error or "only XML can carry a signature"))
    pinned, roots = (None if given is None else _pem(given) for given in (certificates, authorities))
    return _native.verify(report.source, pinned, roots, list(map(_pem, crls)), time, allow_wmo_composer, reader)
