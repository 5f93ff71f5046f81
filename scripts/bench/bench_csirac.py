"""INTERPROGRAM in period arithmetic, and the CSIRAC emulator, against Lua 5.4 and CPython."""

import sys
from dataclasses import dataclass

from harness import Bench, Command

# An integer counts no higher than 511, so each programme has three loops.
PASSES: int = 40
TURNS_A_PASS: int = 500 * 500

PRELIMINARIES: str = """(1) TITLE BENCHMARK
(2) SYMBOLS FOR INTEGERS I, J, K
(4) COMPILE THE FOLLOWING INTERPROGRAM
SET I = PASSES, SET I = I - 1
"""
CLOSING: str = """REPEAT FROM *3 K TIMES
REPEAT FROM *2 J TIMES
REPEAT FROM *1 I TIMES
OUTPUT SUM
END OF INTERPROGRAM
"""


@dataclass(frozen=True)
class Loop:
    """What comes before the innermost loop, and its body, in INTERPROGRAM and in the others."""

    name: str
    interprogram: str
    opening: list[str]
    body: list[str]

    def lua(self) -> str:
        lines = ["local last", "for _ = 1, PASSES * 500 do"]
        lines += [f"local {line}" for line in self.opening] + ["for k = 1, 500 do"]
        return "\n".join([*lines, *self.body, "end", "last = sum", "end", "print(last)", ""])

    def python(self) -> str:
        lines = ["def main():", " for _ in range(PASSES * 500):"]
        lines += [f"  {line}" for line in self.opening] + ["  for k in range(500):"]
        lines += [f"   {line}" for line in self.body] + [" print(sum)", "main()", ""]
        return "\n".join(lines)


INTEGRAL = Loop(
    "numeric loop with division",
    """*1 SET J = 499
*2 SET K = 499, & SUM = 0, & X = .001
*3 TAKE X, MULTIPLY BY X, ADD 1, REPLACE T
TAKE 4, DIVIDE BY T, ADD SUM, REPLACE SUM
TAKE X, ADD .002, REPLACE X
""",
    ["sum = 0.0", "x = 0.001"],
    ["sum = sum + 4 / (x * x + 1)", "x = x + 0.002"],
)

POLYNOMIAL = Loop(
    "numeric loop without division",
    """*1 SET J = 499
*2 SET K = 499, & SUM = 0, & X = .001
*3 TAKE X, MULTIPLY BY X, ADD SUM, REPLACE SUM
TAKE X, ADD .002, REPLACE X
""",
    ["sum = 0.0", "x = 0.001"],
    ["sum = sum + x * x", "x = x + 0.002"],
)

# A primary that marks its place, and then adds, multiplies, halves and jumps back for ever.
ENDLESS_TAPE: str = " 0  0\n23 17\n25 15\n14 12\n11  5\n 6 11\n 4  9\n17 23\n 0  0\n"


def run(bench: Bench) -> None:
    def write(name: str, text: str, passes: int = PASSES) -> str:
        (bench.scratch / name).write_text(text.replace("PASSES", str(passes)))
        return name

    for loop in (INTEGRAL, POLYNOMIAL):
        programme = PRELIMINARIES + loop.interprogram + CLOSING
        commands: list[Command] = [
            [bench.chadless, "run", write("whole.txt", programme)],
            [bench.chadless, "run", write("tenth.txt", programme, PASSES // 10)],
            [bench.chadless, "run", "whole.txt", "--arithmetic", "double"],
            ["lua5.4", write("loop.lua", loop.lua())],
            [sys.executable, write("loop.py", loop.python())],
        ]
        ours, tenth, double, lua, python = bench.compare(*commands)
        job = f"INTERPROGRAM, {loop.name}"
        bench.report(job, ours, "Lua 5.4", lua, target=1)
        bench.report(f"{job}, --arithmetic double", double, "Lua 5.4", lua)
        bench.report(job, ours, "CPython", python)
        bench.report(job, ours, "itself at a tenth of the size", tenth, target=11)

    # The step limit ends the tape, with status 1, after as many commands as Lua makes turns.
    steps = str(PASSES * TURNS_A_PASS)
    emulator, lua = bench.compare(
        [bench.chadless, "run", write("endless.cvt", ENDLESS_TAPE), "--max-steps", steps],
        ["lua5.4", write("loop.lua", POLYNOMIAL.lua() + "os.exit(1)\n")],
        status=1,
    )
    bench.report("CSIRAC, one command", emulator, "one turn of the Lua loop without division", lua, target=1)
