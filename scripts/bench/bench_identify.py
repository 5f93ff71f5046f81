"""`identify` is linear in the number of files: a collection against one ten times as large."""

import random
import subprocess

from harness import ROOT, Bench

FILES: int = 100
# Ten times the files may take this many times as long.
LINEAR: float = 12.0
CODES: list[str] = ["ascii", "gier-flexowriter", "elliott-920", "ita2"]


def tapes(bench: Bench) -> list[bytes]:
    """Text in some codes, and binary that is in no format and so has to be tried in all."""
    numbers = random.Random(1)
    letter = (ROOT / "fixtures/formats/letter.txt").read_text()
    bench.write("typed.txt", "".join(f"{letter}{numbers.random():.9f}\n" for _ in range(20)))
    punch = [str(bench.chadless), "convert", "typed.txt", "--to", "raw", "--code"]
    punched = [
        subprocess.run([*punch, code], cwd=bench.scratch, check=True, capture_output=True) for code in CODES
    ]
    return [*(ran.stdout for ran in punched), numbers.randbytes(8000)]


def run(bench: Bench) -> None:
    kinds = tapes(bench)
    for name, count in [("box", FILES), ("shelf", 10 * FILES)]:
        (bench.scratch / name).mkdir()
        for number in range(count):
            (bench.scratch / name / f"{number}.bin").write_bytes(kinds[number % len(kinds)][number:])
    shelf, box = bench.compare([bench.chadless, "identify", "shelf"], [bench.chadless, "identify", "box"])
    bench.report(f"identify {10 * FILES:,} tapes", shelf, f"{FILES} tapes", box, LINEAR)
