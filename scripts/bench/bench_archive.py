"""Verifying a bag, beside `rhash -c` and bagit-python, at two sizes."""

import hashlib
import os
import random
import shutil
import sys
from pathlib import Path

from harness import Bench, Command, Cost

# Of rhash's time, on two cores.
TARGET: float = 0.6
MOST_MEGABYTES: int = 150
# Each kind of bag, with the smaller number of its files and their size.
BAGS: list[tuple[str, int, int]] = [("4 KB", 10_000, 4_096), ("5 MB", 100, 5_000_000)]


def make_bag(bag: Path, files: int, size: int) -> None:
    numbers = random.Random(1)
    lines: list[str] = []
    for number in range(files):
        name = f"data/box{number // 500:03}/item{number:06}.bin"
        content = numbers.randbytes(size)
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
    bag = bench.scratch / "bag"
    for kind, files, size in BAGS:
        costs: list[Cost] = []
        for count in (files, 10 * files):
            make_bag(bag, count, size)
            ours, rhash, python = bench.compare(*verifiers(bench, bag))
            shutil.rmtree(bag)
            costs.append(ours)
            job = f"verify {count:,} files of {kind}"
            bench.report(job, ours, "rhash -c", rhash, TARGET)
            bench.report(job, ours, "bagit-python, 2 processes", python)
        verdict = "met" if ours.peak_megabytes < MOST_MEGABYTES else "MISSED"
        job = f"{job} (under {MOST_MEGABYTES} MB: {verdict})"
        bench.report(job, ours, "itself at a tenth of the size", costs[0], target=11)
