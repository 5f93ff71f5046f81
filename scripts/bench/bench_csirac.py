"""One command of the CSIRAC emulator, against one turn of a Lua loop."""

import loops
from harness import Bench

# A primary that marks its place, and then adds, multiplies, halves and jumps back for ever.
ENDLESS_TAPE: str = " 0  0\n23 17\n25 15\n14 12\n11  5\n 6 11\n 4  9\n17 23\n 0  0\n"


def run(bench: Bench) -> None:
    # The step limit ends the tape, with status 1, after as many commands as Lua makes turns.
    tape, steps = bench.write("endless.cvt", ENDLESS_TAPE), loops.PASSES * loops.TURNS
    ours, tenth, lua = bench.compare(
        [bench.chadless, "run", tape, "--max-steps", str(steps)],
        [bench.chadless, "run", tape, "--max-steps", str(steps // 10)],
        loops.lua(bench, loops.PRODUCTS, "os.exit(1)\n"),
        status=1,
    )
    job = "CSIRAC, one command"
    bench.report(job, ours, f"one turn of Lua 5.4's {loops.PRODUCTS.name}", lua, target=1)
    bench.report(job, ours, "itself at a tenth of the size", tenth, target=11)
