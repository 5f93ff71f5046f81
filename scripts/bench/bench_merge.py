"""Three reads of a reel, each with 1% of its frames wrong, dropped or doubled."""

import random

from harness import Bench, Command

REEL: int = 120_000


def merging(bench: Bench, frames: int) -> Command:
    chance = random.Random(frames)
    tape = [chance.randrange(32) for _ in range(frames)]
    names = [f"{frames}-{read}.bin" for read in range(3)]
    for name in names:
        read: list[int] = []
        for frame in tape:
            faults = [[frame ^ chance.randrange(1, 32)], [], [frame, frame]]
            read += chance.choice(faults) if chance.random() < 0.01 else [frame]
        (bench.scratch / name).write_bytes(bytes(read))
    return [bench.chadless, "merge", *names, "--to", "hex"]


def run(bench: Bench) -> None:
    tenth, reel, tenfold = bench.compare(*(merging(bench, size) for size in (REEL // 10, REEL, REEL * 10)))
    bench.report("merge, three reads of 120,000 frames", reel, "a tenth of the size", tenth, target=13)
    bench.report("merge, three reads of 1,200,000 frames", tenfold, "a tenth of the size", reel, target=13)
