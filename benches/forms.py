#!/usr/bin/env python3
"""Measures `cap validate` on large and hostile archives and JSON, as scale.py does on XML.

usage: benches/forms.py PATH/TO/cap NWS.geojson
"""

import gzip
import json
import sys
import tempfile
import zipfile
from collections.abc import Callable
from pathlib import Path

from scale import measure

MEGABYTE: bytes = b" " * 1_000_000
Writer = Callable[[Path], object]


def zipped(members: int, megabytes: int) -> Writer:
    def write(path: Path) -> None:
        with zipfile.ZipFile(path, "w", zipfile.ZIP_DEFLATED, compresslevel=1) as archive:
            for number in range(members):
                with archive.open(f"{number}.xml", "w", force_zip64=True) as member:
                    for _ in range(megabytes):
                        member.write(MEGABYTE)

    return write


def repeated(source: Path, times: int) -> Writer:
    features = json.loads(source.read_bytes())["features"]
    return lambda path: path.write_text(json.dumps({"features": features * times}, separators=(",", ":")))


def main() -> None:
    cap, nws = sys.argv[1], Path(sys.argv[2])
    cases: dict[str, Writer] = {
        "The NWS set": repeated(nws, 1),
        "Ten times that": repeated(nws, 10),
        "A hundred times": repeated(nws, 100),
        "Zip of one 10 GB member": zipped(1, 10_000),
        "Zip of 100 members of 100 MB": zipped(100, 100),
        "Gzip of a 10 GB feed": lambda path: path.write_bytes(
            gzip.compress(b"<feed>") + gzip.compress(MEGABYTE) * 10_000
        ),
        "JSON nested 100,000 deep": lambda path: path.write_text("[" * 100_000 + "]" * 100_000),
    }
    print("| Input | Size, MB | Seconds | Peak memory, MB | Exit |\n|---|--:|--:|--:|--:|")
    for name, write in cases.items():
        with tempfile.TemporaryDirectory() as scratch:
            path = Path(scratch) / "input"
            write(path)
            seconds, _, peak, status = measure(cap, path)
            print(f"| {name} | {path.stat().st_size / 1e6:.1f} | {seconds:.2f} | {peak:.0f} | {status} |", flush=True)


if __name__ == "__main__":
    main()
