#!/usr/bin/env python3
"""Measures `cap validate` on very many, very large and hostile inputs. Needs GNU time.

usage: benches/scale.py PATH/TO/cap

Each run has its address space capped at 512 MB. The inputs take up to 1.5 GB in the temporary directory.
"""

import math
import resource
import subprocess
import sys
import tempfile
from collections.abc import Callable
from pathlib import Path

MEMORY_CAP: int = 512_000_000
SAMPLE: str = (Path(__file__).parent.parent / "samples/storm-1.1.xml").read_text(encoding="utf-8")
GEOCODE: str = "      <geocode>\n        <valueName>SAME</valueName>\n        <value>020169</value>\n      </geocode>\n"


def before(tag: str, markup: str) -> str:
    return SAMPLE.replace(tag, markup + tag, 1)


def ring(points: list[tuple[float, float]]) -> str:
    return before("<polygon>", "<polygon>" + " ".join(f"{y:.6f},{x:.6f}" for y, x in [*points, points[0]]) + "</polygon>")


def circle(count: int) -> str:
    return ring([(38 + 9 * math.sin(math.tau * i / count), -97 + 9 * math.cos(math.tau * i / count)) for i in range(count)])


def comb(count: int) -> str:
    return ring([(i / 10_000, 1 + i % 2) for i in range(count)] + [(count / 10_000, 0), (0, 0)])


def embedded(size: int) -> str:
    resource_xml = f"<resource><resourceDesc>a</resourceDesc><derefUri>{'QUJD' * (size // 4)}</derefUri></resource>"
    return before("<area>", resource_xml)


def text_file(make: Callable[[], str]) -> Callable[[Path], object]:
    return lambda path: path.write_text(make(), encoding="utf-8")


def gigabyte(start: str) -> Callable[[Path], object]:
    def write(path: Path) -> None:
        with path.open("w", encoding="utf-8") as file:
            file.write(start)
            file.truncate(10**9)

    return write


def directory(count: int) -> Callable[[Path], object]:
    def write(path: Path) -> None:
        path.mkdir()
        for number in range(count):
            (path / f"{number}.xml").write_text(SAMPLE, encoding="utf-8")

    return write


CASES: dict[str, Callable[[Path], object]] = {
    "One small alert": text_file(lambda: SAMPLE),
    "10,000 files": directory(10_000),
    "100,000 files": directory(100_000),
    "200,000 files": directory(200_000),
    "Ring of 100,000 points": text_file(lambda: circle(100_000)),
    "Ring of 1,000,000 points": text_file(lambda: circle(1_000_000)),
    "Comb of 100,000 points": text_file(lambda: comb(100_000)),
    "30,000 geocodes": text_file(lambda: before("</area>", GEOCODE * 30_000)),
    "300,000 geocodes": text_file(lambda: before("</area>", GEOCODE * 300_000)),
    "3 MB embedded": text_file(lambda: embedded(3_000_000)),
    "30 MB embedded": text_file(lambda: embedded(30_000_000)),
    "100,000 nested elements": text_file(lambda: before("</event>", "<a>" * 100_000 + "</a>" * 100_000)),
    "1,000,000 unknown elements": text_file(lambda: before("<event>", "<unknown/>\n" * 1_000_000)),
    "1,000,000 bad values": text_file(lambda: before("<event>", "<category>x</category>\n" * 1_000_000)),
    "1,000,000 bad polygons": text_file(lambda: before("<polygon>", "<polygon>1,1</polygon>\n" * 1_000_000)),
    "1,000,000 empty blocks": text_file(lambda: before("<info>", "<info/>" * 1_000_000)),
    "1 GB alert": gigabyte("<alert>"),
    "1 GB feed": gigabyte("<feed>"),
}


def measure(cap: str, path: Path) -> tuple[float, float, float, int]:
    """Seconds, cores in use, peak megabytes and exit status of the fastest of three runs."""

    def run() -> tuple[float, float, float, int]:
        done = subprocess.run(
            ["time", "--format=%e %U %S %M", cap, "validate", str(path)],
            stdout=subprocess.DEVNULL,
            stderr=subprocess.PIPE,
            preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_AS, (MEMORY_CAP, MEMORY_CAP)),
            check=False,
        )
        wall, user, system, kilobytes = map(float, done.stderr.splitlines()[-1].split())
        return wall, (user + system) / max(wall, 0.01), kilobytes / 1000, done.returncode

    return min(run() for _ in range(3))


def main() -> None:
    print("| Input | Size, MB | Seconds | Cores | Peak memory, MB | Exit |\n|---|--:|--:|--:|--:|--:|")
    for name, write in CASES.items():
        with tempfile.TemporaryDirectory() as scratch:
            path = Path(scratch) / "input"
            write(path)
            size = sum(file.stat().st_size for file in (path.iterdir() if path.is_dir() else [path]))
            seconds, cores, peak, status = measure(sys.argv[1], path)
            print(f"| {name} | {size / 1e6:.1f} | {seconds:.2f} | {cores:.1f} | {peak:.0f} | {status} |", flush=True)


if __name__ == "__main__":
    main()
