#!/usr/bin/env python3
"""usage: benches/python.py [DIRECTORY]

Times the Python package beside cap-tools, capparselib and lxml. Each reads an alert, and then its blocks' headlines and
times; lxml only builds its tree.
"""

import statistics
import sys
import time
from collections.abc import Callable
from pathlib import Path

import cap_tools
from capparselib.parsers import CAPParser
from lxml import etree
from xsdata.formats.dataclass.parsers import XmlParser

import cap_validate

ROUNDS = 7
BATCH_SECONDS = 0.002

Read = Callable[[bytes], object]
XSDATA = XmlParser()


def ours(xml: bytes) -> object:
    alert = cap_validate.parse(xml)
    return alert.sent, [(info.headline, info.effective, info.onset, info.expires) for info in alert.info]


def with_cap_tools(xml: bytes) -> object:
    alert = XSDATA.from_bytes(xml, cap_tools.Alert)
    return alert.sent, [(info.headline, info.effective, info.onset, info.expires) for info in alert.infos]


def with_capparselib(xml: bytes) -> object:
    [alert] = CAPParser(xml.decode()).as_dict()
    names = ["cap_headline", "cap_effective", "cap_onset", "cap_expires"]
    return alert["cap_sent"], [[info.get(name) for name in names] for info in alert.get("cap_info", [])]


PEERS: dict[str, Read] = {"cap-tools": with_cap_tools, "capparselib": with_capparselib, "lxml's tree": etree.fromstring}


def reads(read: Read, xml: bytes) -> bool:
    try:
        read(xml)
    except Exception:  # capparselib raises nothing narrower.
        return False
    return True


def seconds(read: Read, xml: bytes, runs: int) -> float:
    start = time.perf_counter()
    for _ in range(runs):
        read(xml)
    return (time.perf_counter() - start) / runs


def race(readers: list[Read], xml: bytes) -> list[float]:
    """The median time of each, with all taking turns."""
    runs = [max(1, int(BATCH_SECONDS / seconds(read, xml, 1))) for read in readers]
    rounds = [[seconds(read, xml, count) for read, count in zip(readers, runs, strict=True)] for _ in range(ROUNDS)]
    return [statistics.median(times) for times in zip(*rounds, strict=True)]


def main() -> None:
    directory = Path(sys.argv[1] if len(sys.argv) > 1 else "samples")
    files = [path.read_bytes() for path in sorted(directory.rglob("*")) if path.is_file()]
    print(f"{'Beside':<14}{'files':>6}{'ours, µs':>10}{'theirs, µs':>12}{'ratio':>8}{'least':>8}{'of totals':>11}")
    for name, peer in PEERS.items():
        times = [race([ours, peer], xml) for xml in files if reads(ours, xml) and reads(peer, xml)]
        if not times:
            sys.exit(f"{directory}: no file that both we and {name} read")
        own, theirs = (statistics.geometric_mean(column) * 1e6 for column in zip(*times, strict=True))
        least = min(other / one for one, other in times)
        total = sum(other for _, other in times) / sum(one for one, _ in times)
        print(f"{name:<14}{len(times):>6}{own:>10.1f}{theirs:>12.1f}{theirs / own:>8.1f}{least:>8.1f}{total:>11.1f}")


if __name__ == "__main__":
    main()
