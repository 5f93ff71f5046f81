"""A bag's index.html in Chromium, with 200 items and with 2,000."""

import random
import subprocess

from harness import ROOT, Bench

HEADINGS: list[str] = ["items", "page", "to open", "first search", "next key", "to clear", "to its end"]
WORDS: list[str] = ["THE", "TAPE", "WAS", "READ", "ON", "MONDAY", "AND", "CHECKED", "AGAINST", "ITS", "COPY"]


def with_parity(text: str) -> bytes:
    return bytes(code | code.bit_count() % 2 << 7 for code in text.encode())


def run(bench: Bench) -> None:
    numbers = random.Random(1)
    for count in (200, 2_000):
        folder, bag = bench.scratch / f"box{count}", bench.scratch / f"bag{count}"
        folder.mkdir()
        for number in range(count):
            lines = (" ".join(numbers.choices(WORDS, k=12)) + "\r\n" for _ in range(50))
            (folder / f"tape{number}.bin").write_bytes(with_parity("".join(lines)))
        bench.write("sheet.csv", "file,code\n" + "".join(f"tape{n}.bin,ascii\n" for n in range(count)))
        bench.once([bench.chadless, "archive", "create", folder, "-o", bag, "--sheet", "sheet.csv"])
        page = bag / "data/index.html"
        timed = subprocess.check_output(["node", ROOT / "scripts/time-index.mjs", page, "tape7"], text=True)
        size = f"{page.stat().st_size / 2**20:.1f} MB"
        bench.row(HEADINGS, [f"{count:,}", size, *(f"{time} ms" for time in timed.split())])
