"""Verifying a bag, beside `rhash -c` and bagit-python, and the memory that 100,000 files take."""

import hashlib
import os
import random
import shutil
import sys
from pathlib import Path

from harness import Bench, Command

# Of rhash's time, on two cores.
TARGET: float = 0.6
MOST_MEGABYTES: int = 150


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


def run(bench: Bench) -> None:
    bag = bench.scratch / "bag"
    ours: Command = ["env", "-C", bag, bench.chadless, "archive", "verify", "."]
    rhash: Command = ["env", "-C", bag, "rhash", "--sha256", "--skip-ok", "-c", "manifest-sha256.txt"]
    python: Command = [sys.executable, "-m", "bagit", "--validate", "--quiet", "--processes", "2", bag]
    for files, size, job in [(10_000, 4_096, "10,000 files of 4 KB"), (100, 5_000_000, "100 files of 5 MB")]:
        make_bag(bag, files, size)
        mine, by_rhash, by_python = bench.compare(ours, rhash, python)
        bench.report(f"verify {job}", mine, "rhash -c", by_rhash, TARGET)
        bench.report(f"verify {job}", mine, "bagit-python, 2 processes", by_python)
        shutil.rmtree(bag)
    make_bag(bag, 100_000, 256)
    mine, by_rhash = bench.compare(ours, rhash)
    verdict = "met" if mine.peak_megabytes < MOST_MEGABYTES else "MISSED"
    bench.report(f"verify 100,000 files (under {MOST_MEGABYTES} MB: {verdict})", mine, "rhash -c", by_rhash)
