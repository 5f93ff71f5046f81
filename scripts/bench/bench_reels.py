"""Whole tapes: a video against decoding it, half an hour of video, and a full reel of pictures."""

import math
import random
import subprocess
from collections.abc import Iterable, Iterator

from harness import Bench, Command, Cost

# In pitches.
BREADTH: float = 6.875
FEED: float = 2.95
PAPER: int = 205
TABLE: int = 30


def drawn_frame(value: int, pitch: int) -> bytes:
    """Rows of grey pixels, with the tape running downwards, so that a length of it is a slice."""
    rows = [-2, -1, 1, 2, 3]
    holes = [(FEED, 0.23)] + [(FEED + row, 0.36) for bit, row in enumerate(rows) if value >> bit & 1]

    def pixel(x: int, y: int) -> int:
        rim = min(
            math.hypot(x + 0.5 - at * pitch, y + 0.5 - pitch / 2) - radius * pitch for at, radius in holes
        )
        return round(TABLE + (PAPER - TABLE) * min(max(rim + 0.5, 0), 1))

    return bytes(pixel(x, y) for y in range(pitch) for x in range(width(pitch)))


def width(pitch: int) -> int:
    return 2 * round(BREADTH * pitch / 2)


def views(pitch: int, span: int, places: Iterable[float]) -> Iterator[bytes]:
    """`span` pixels of an endless random tape, from each of these frames."""
    chance, drawn = random.Random(1), [drawn_frame(value, pitch) for value in range(32)]
    tape: list[int] = []
    for place in places:
        first, skipped = divmod(round(place * pitch), pitch)
        end = first + span // pitch + 2
        tape += [chance.randrange(32) for _ in range(end - len(tape))]
        yield b"".join(drawn[value] for value in tape[first:end])[skipped * width(pitch) :][
            : span * width(pitch)
        ]


def shoot(
    bench: Bench, pitch: int, size: tuple[int, int], places: Iterable[float], output: list[str]
) -> None:
    table = f"pad={size[0]}:{size[1]}:0:(oh-ih)/2:#{TABLE:02x}{TABLE:02x}{TABLE:02x}"
    source = ["-f", "rawvideo", "-pix_fmt", "gray", "-r", "30", "-s", f"{width(pitch)}x{size[0]}", "-i", "-"]
    filters = ["-vf", f"transpose,format=yuv420p,{table},noise=c0s=5:c0f=t"]
    command = ["ffmpeg", "-v", "error", *source, *filters, *output]
    with subprocess.Popen(command, cwd=bench.scratch, stdin=subprocess.PIPE) as ffmpeg:
        assert ffmpeg.stdin
        ffmpeg.stdin.writelines(views(pitch, size[0], places))


def pulled(seconds: int) -> Iterator[float]:
    """At about 70 frames a second, which is a full reel in half an hour."""
    return (2.3 * frame + 12 * math.sin(frame / 20) for frame in range(30 * seconds))


def scanning(bench: Bench, *inputs: str) -> Command:
    return [bench.chadless, "scan", *inputs, "--join", "--to", "hex"]


def run(bench: Bench) -> None:
    seconds = 20
    shoot(bench, 28, (1920, 1080), pulled(seconds), ["-preset", "veryfast", "-b:v", "12M", "phone.mp4"])
    decoding: Command = ["ffmpeg", "-i", "phone.mp4", "-f", "null", "-"]
    ours, decoded = bench.compare(scanning(bench, "phone.mp4"), decoding)
    bench.report("20 seconds of 1080p", ours, "ffmpeg decoding it", decoded, target=3)
    bench.report("20 seconds of 1080p", ours, "playing it", Cost(seconds, seconds, 0), target=0.5)

    (bench.scratch / "reel").mkdir()
    shoot(bench, 9, (810, 120), range(0, 2000 * 60, 60), ["-q:v", "4", "reel/%d.jpg"])
    tenth, reel = bench.compare(
        scanning(bench, *(f"reel/{n}.jpg" for n in range(1, 201))), scanning(bench, "reel")
    )
    bench.report("2,000 pictures", reel, "200 of them", tenth, target=11)

    # What grows is the tape that has been read, so small pictures will do.
    for name, minutes in (("short.mp4", 3), ("long.mp4", 30)):
        shoot(bench, 8, (512, 112), pulled(60 * minutes), ["-preset", "ultrafast", "-crf", "28", name])
    short, long = (bench.once(scanning(bench, name)) for name in ("short.mp4", "long.mp4"))
    bench.report("30 minutes of video", long, "3 minutes", short, target=11)
