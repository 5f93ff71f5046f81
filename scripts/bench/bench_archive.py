"""Verifying a bag at two sizes, beside `rhash -c` and bagit-python, and packed, beside unzip and tar."""

import hashlib
import os
import random
import shutil
import subprocess
import sys
from collections.abc import Callable
from pathlib import Path

from harness import Bench, Command, Cost

# Of rhash's time, on two cores.
TARGET: float = 0.6
MOST_MEGABYTES: int = 150
# Each kind of bag, with the smaller number of its files and their size.
BAGS: list[tuple[str, int, int]] = [("4 KB", 10_000, 4_096), ("5 MB", 100, 5_000_000)]
# Of the time to unpack it to nothing.
PACKED_TARGET: float = 1.2
MOST_PACKED_MEGABYTES: int = 100
# Each ending, with the commands that make and that read such a file. The manifest goes last.
PACKS: list[tuple[str, list[str], list[str]]] = [
    ("zip", ["zip", "-q3r"], ["unzip", "-tq"]),
    ("tar.gz", ["tar", "-I", "gzip -3", "--sort=name", "-cf"], ["tar", "-xzOf"]),
]


def hex_dumps() -> Callable[[int], bytes]:
    """Gives dumps of five-hole tape, which deflate to a third."""
    numbers = random.Random(1)
    frames = numbers.choices(range(32), weights=[1 / rank for rank in range(1, 33)], k=400_000)
    text = bytes(frames).hex(" ").encode()
    return lambda size: text[(start := numbers.randrange(len(text) - size)) : start + size]


def make_bag(bag: Path, files: int, size: int, make: Callable[[int], bytes]) -> None:
    lines: list[str] = []
    for number in range(files):
        name = f"data/box{number // 500:03}/item{number:06}.bin"
        content = make(size)
        (bag / name).parent.mkdir(parents=True, exist_ok=True)
        (bag / name).write_bytes(content)
        lines.append(f"{hashlib.sha256(content).hexdigest()}  {name}\n")
    (bag / "manifest-sha256.txt").write_text("".join(lines))
    (bag / "bag-info.txt").write_text(f"Payload-Oxum: {files * size}.{files}\n")
    (bag / "bagit.txt").write_text("BagIt-Version: 1.0\nTag-File-Character-Encoding: UTF-8\n")
    # Writing to the disk would otherwise go on during the timing.
    os.sync()


def verifiers(bench: Bench, bag: Path) -> list[Command]:
    return [
        ["env", "-C", bag, bench.chadless, "archive", "verify", "."],
        ["env", "-C", bag, "rhash", "--sha256", "--skip-ok", "-c", "manifest-sha256.txt"],
        [sys.executable, "-m", "bagit", "--validate", "--quiet", "--processes", "2", bag],
    ]


def run(bench: Bench) -> None:
    in_folders(bench)
    packed(bench, "dumps of 4 KB", 10_000, 4_096, hex_dumps())
    packed(bench, "random files of 5 MB", 6, 5_000_000, random.Random(1).randbytes)


def in_folders(bench: Bench) -> None:
    bag = bench.scratch / "bag"
    for kind, files, size in BAGS:
        costs: list[Cost] = []
        for count in (files, 10 * files):
            make_bag(bag, count, size, random.Random(1).randbytes)
            ours, rhash, python = bench.compare(*verifiers(bench, bag))
            shutil.rmtree(bag)
            costs.append(ours)
            job = f"verify {count:,} files of {kind}"
            bench.report(job, ours, "rhash -c", rhash, TARGET)
            bench.report(job, ours, "bagit-python, 2 processes", python)
        verdict = "met" if ours.peak_megabytes < MOST_MEGABYTES else "MISSED"
        job = f"{job} (under {MOST_MEGABYTES} MB: {verdict})"
        bench.report(job, ours, "itself at a tenth of the size", costs[0], target=11)


def packed(bench: Bench, kind: str, files: int, size: int, make: Callable[[int], bytes]) -> None:
    smaller: dict[str, Cost] = {}
    for count in (files, 10 * files):
        make_bag(bench.scratch / "bag", count, size, make)
        for ending, pack, unpack in PACKS:
            name = f"bag.{ending}"
            subprocess.run([*pack, name, "bag"], cwd=bench.scratch, check=True)
            ours, theirs = bench.compare([bench.chadless, "archive", "verify", name], [*unpack, name])
            (bench.scratch / name).unlink()
            job = f"verify a {ending} of {count:,} {kind}"
            bench.report(job, ours, " ".join(unpack), theirs, PACKED_TARGET)
            if count > files:
                verdict = "met" if ours.peak_megabytes < MOST_PACKED_MEGABYTES else "MISSED"
                job = f"{job} (under {MOST_PACKED_MEGABYTES} MB: {verdict})"
                bench.report(job, ours, "itself at a tenth of the size", smaller[ending], target=11)
            smaller[ending] = ours
        shutil.rmtree(bench.scratch / "bag")
