"""The whole `scan` process against a process that only decodes the same JPEG."""

import os
import subprocess
from pathlib import Path

from harness import ROOT, Bench

LEAST_MEGAPIXELS: int = 10


def picture_size(path: Path) -> int:
    size = subprocess.check_output(["identify", "-format", "%w %h", path], text=True)
    width, height = map(int, size.split())
    return width * height // 1_000_000


def enlarged(bench: Bench, name: str, size: str) -> Path:
    """The simulated fixture at a camera's size, with a camera's grain."""
    path = bench.scratch / name
    source = ROOT / "fixtures/archimedes.jpg"
    noise = ["-seed", "1", "-attenuate", "0.25", "+noise", "Gaussian"]
    subprocess.run(["convert", source, "-resize", size, *noise, "-quality", "90", path], check=True)
    return path


def run(bench: Bench) -> None:
    decoder = bench.chadless.parent / "examples/decode"
    simulated = enlarged(bench, "simulated.jpg", "12000000@")
    corpus = os.environ.get("CHADLESS_CORPUS")
    real = sorted(Path(corpus).resolve().glob("photos/real/*.jpg")) if corpus else []
    for picture in [simulated, *(path for path in real if picture_size(path) >= LEAST_MEGAPIXELS)]:
        ours, decoding = bench.compare([bench.chadless, "scan", picture], [decoder, picture])
        bench.report(f"scan {picture.name}", ours, "decoding alone", decoding, target=2)

    small, large = enlarged(bench, "small.jpg", "4000000@"), enlarged(bench, "large.jpg", "40000000@")
    ours, tenth = bench.compare([bench.chadless, "scan", large], [bench.chadless, "scan", small])
    bench.report("scan, 40 megapixels", ours, "itself at a tenth of the size", tenth, target=11)

    folder = bench.scratch / "folder"
    folder.mkdir()
    for number in range(20):
        os.link(simulated, folder / f"{number}.jpg")
    ours, one = bench.compare([bench.chadless, "scan", folder], [bench.chadless, "scan", simulated])
    bench.report("scan, a folder of 20", ours, "one of them", one, target=20)
