"""The whole `scan` process against one that only decodes the same JPEG, and against punchcards."""

import os
import subprocess
from pathlib import Path

from harness import ROOT, Bench, Command

LEAST_MEGAPIXELS: int = 10
CARD_TEXT: str = "THE QUICK BROWN FOX JUMPS OVER THE LAZY DOG 0123456789"


def megapixels(path: Path) -> int:
    size = subprocess.check_output(["identify", "-format", "%w %h", path], text=True)
    width, height = map(int, size.split())
    return round(width * height / 1_000_000)


def photographed(bench: Bench, source: Path, pixels: int) -> Path:
    """A drawn picture at a camera's size, with a camera's grain."""
    path = bench.scratch / f"{source.stem}-{pixels}.jpg"
    grain = ["-seed", "1", "-attenuate", "0.25", "+noise", "Gaussian"]
    subprocess.run(["convert", source, "-resize", f"{pixels}@", *grain, "-quality", "90", path], check=True)
    return path


def drawn_card(bench: Bench) -> Path:
    """Pale, square to the picture and alone on black, which is what punchcards can read."""
    path = bench.scratch / "card.png"
    bench.once(
        [bench.chadless, "convert", bench.write("card.txt", CARD_TEXT), "--code", "ibm-029", "-o", path]
    )
    without_caption = ["-chop", "0x80", "-fuzz", "10%", "-trim", "+repage"]
    on_black = ["-level", "20%,85%", "-bordercolor", "black", "-border", "30"]
    subprocess.run(["convert", path, *without_caption, *on_black, path], check=True)
    return path


def against_punchcards(bench: Bench, name: str, card: Path) -> None:
    readers: list[Command] = [[bench.chadless, "scan", card], ["punchcards", card]]
    for reader in readers:
        read = subprocess.check_output(reader, text=True, stderr=subprocess.DEVNULL).strip()
        if read != CARD_TEXT:
            raise ValueError(f"{reader[0]} read {read!r}")
    ours, theirs = bench.compare(*readers)
    bench.report(name, ours, "punchcards", theirs)


def run(bench: Bench) -> None:
    decoder, tape, card = (
        bench.chadless.parent / "examples/decode",
        ROOT / "fixtures/archimedes.jpg",
        drawn_card(bench),
    )
    large_tape, large_card = (photographed(bench, source, 12_000_000) for source in (tape, card))
    pictures = {"simulated tape": large_tape, "simulated card": large_card}
    if corpus := os.environ.get("CHADLESS_CORPUS"):
        real = sorted(Path(corpus).resolve().glob("photos/real/*.jpg"))
        pictures |= {path.stem: path for path in real if megapixels(path) >= LEAST_MEGAPIXELS}
    for name, picture in pictures.items():
        ours, decoding = bench.compare([bench.chadless, "scan", picture], [decoder, picture])
        bench.report(f"{name}, {megapixels(picture)} megapixels", ours, "decoding alone", decoding, target=2)

    against_punchcards(bench, "simulated card, 1.2 megapixels", photographed(bench, card, 1_200_000))
    against_punchcards(bench, "simulated card, 12 megapixels", large_card)

    large, small = (photographed(bench, tape, pixels) for pixels in (40_000_000, 4_000_000))
    ours, tenth = bench.compare([bench.chadless, "scan", large], [bench.chadless, "scan", small])
    bench.report("simulated tape, 40 megapixels", ours, "a tenth of the size", tenth, target=11)

    folder = bench.scratch / "folder"
    folder.mkdir()
    for number in range(10):
        os.link(large_tape, folder / f"{number}.jpg")
    ours, one = bench.compare([bench.chadless, "scan", folder], [bench.chadless, "scan", large_tape])
    bench.report("a folder of 10 pictures", ours, "one of them", one, target=10)
