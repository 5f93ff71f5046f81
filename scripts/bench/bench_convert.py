"""Conversion is linear: a reel against one ten times as long, and a folder on all cores against one."""

import random
import subprocess
from pathlib import Path

from harness import Bench, Command

REEL: int = 120_000
FILES: int = 400
# Ten times the length may take this many times as long.
LINEAR: float = 12.0
MEGABYTE: int = 1 << 20


def table(lines: int) -> str:
    """Printed results that never repeat."""
    numbers = random.Random(1)
    return "".join(
        f"ROW {row:5} {numbers.uniform(-99, 99):9.4f} {numbers.random():8.6f}\n" for row in range(lines)
    )


def convert(bench: Bench, source: str, *flags: str) -> Command:
    return [bench.chadless, "convert", source, *flags]


def make(bench: Bench, source: str, *flags: str) -> None:
    subprocess.run(convert(bench, source, *flags), cwd=bench.scratch, check=True, stderr=subprocess.DEVNULL)


def make_reels(bench: Bench) -> None:
    (bench.scratch / "typed.txt").write_text(table(REEL // 3))
    make(bench, "typed.txt", "--code", "elliott-803", "-o", "all.bin")
    frames = (bench.scratch / "all.bin").read_bytes()
    for name, length in [("reel", REEL), ("long", 10 * REEL)]:
        (bench.scratch / f"{name}.raw").write_bytes(frames[:length])
        (bench.scratch / f"{name}.reversed").write_bytes(frames[:length][::-1])
        for form in ["hex", "json", "transcript", "csv"]:
            make(bench, f"{name}.raw", "-o", f"{name}.{form}")
        make(bench, f"{name}.raw", "--to-code", "ibm-029", "-o", f"{name}.bcd")
    folder = bench.scratch / "box"
    folder.mkdir()
    for number in range(FILES):
        (folder / f"{number}.bin").write_bytes(frames[number * 2000 :][:4000])


def memory_verdict(peak_megabytes: float, source: Path) -> str:
    limit = 20 * source.stat().st_size / MEGABYTE + 20
    return f"memory under {limit:.0f} MB: {'met' if peak_megabytes < limit else 'MISSED'}"


def run(bench: Bench) -> None:
    make_reels(bench)
    jobs = [("raw", form) for form in ["text", "transcript", "json", "hex", "holes", "csv"]]
    jobs += [(form, "raw") for form in ["reversed", "hex", "json", "transcript", "csv"]]
    for source, target in [*jobs, ("bcd", "text")]:
        flags = ["--to", target, *(["--code", "elliott-803"] if source == "transcript" else [])]
        long, reel = bench.compare(*(convert(bench, f"{name}.{source}", *flags) for name in ["long", "reel"]))
        verdict = memory_verdict(long.peak_megabytes, bench.scratch / f"long.{source}")
        shorter = memory_verdict(reel.peak_megabytes, bench.scratch / f"reel.{source}")
        job = f"{source} to {target}, {10 * REEL:,} frames ({verdict})"
        bench.report(job, long, f"{REEL:,} frames ({reel.peak_megabytes:.0f} MB, {shorter})", reel, LINEAR)
    folder = convert(bench, "box", "-o", "out/", "--force")
    parallel, serial = bench.compare(folder, ["env", "RAYON_NUM_THREADS=1", *folder])
    bench.report(f"a folder of {FILES} dumps to text", parallel, "one thread", serial)
