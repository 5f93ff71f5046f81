"""Alphacode and EASICODE in period arithmetic, against the same loops in Lua 5.4 and CPython."""

import sys

from harness import Bench, Command

# A count goes only to 4095, so each loop of 2000 turns stands in another of PASSES.
PASSES: int = 4000
ALPHACODE: str = """  X2 is the CONSTANT (0.002)
  X3 is the CONSTANT (4)
  X4 is the CONSTANT (0.5)
1 X1 is the CONSTANT (0.001)
  X5 is 0 MOVED
2 {body}
  Count N1 UP TO 2000. Jumping to R2
  Count N2 UP TO {passes}. Jumping to R1
  Batch 1. Punch 1 RESULT from X5
  FINISH
"""
# A01 is x, A05 y and A06 z; A02 and A03 are the step and a half. E01 to E04 count.
EASICODE: str = """23 001 - A02 1
23 002 - A03 1
23 003 - E03 2
23 004 - E04 2
17 A02 - A01 - 1
17 000 - A05
17 000 - A06 - - 2
{body}
7 E01 - E03 - - 2
7 E02 - E04 - - 1
26 A05
31
+0.0001 +0.5 +{turns} +{passes}
"""
LUA: str = """local sqrt, a, x, y, z = math.sqrt, {{}}, 0.0, 0.0, 0.0
for i = 0, 2100 do a[i] = 0.0 end
for _ = 1, {passes} do
  x, y = 0.001, 0.0
  for i = 1, {turns} do {body} end
end
print(y)
"""
PYTHON: str = """from math import sqrt
def main():
    a = [0.0] * 2100
    for _ in range({passes}):
        x, y = 0.001, 0.0
        for i in range({turns}):
            {body}
    print(y)
main()
"""

# Each body in its language, and as Lua and Python both write it.
ALPHACODE_LOOPS: dict[str, tuple[str, str]] = {
    "numeric loop": (
        "X6 X1 MULTIPLIED X1\nX6 X6 PLUS 1\nX6 X3 DIVIDED X6\nX5 X5 PLUS X6\nX1 X1 PLUS X2",
        "z = x * x + 1; y = y + 4 / z; x = x + 0.002",
    ),
    "sums of products": (
        "X6 X1 MULTIPLIED X4\nX5 X5 PLUS X6\nX1 X1 PLUS X2",
        "y = y + x * 0.5; x = x + 0.002",
    ),
    "modified instructions": (
        "N1 N1 MODIFY\nX11 X11 PLUS X2\nN1 MODIFY\nX6 X11 MULTIPLIED X4\nX5 X5 PLUS X6",
        "a[i] = a[i] + 0.002; y = y + a[i] * 0.5",
    ),
    "one instruction": ("X5 X5 PLUS X2", "y = y + 0.002"),
    "a function": ("X6 ROOT X1\nX5 X5 PLUS X6\nX1 X1 PLUS X2", "y = y + sqrt(x); x = x + 0.002"),
}
EASICODE_LOOPS: dict[str, tuple[str, str]] = {
    "numeric loop": (
        "1 A01 A01 A06 - 2\n3 A06 A03 A06\n2 A02 A06 A06\n3 A05 A06 A05\n3 A01 A02 A01",
        "z = x * x + 0.5; y = y + 0.0001 / z; x = x + 0.0001",
    ),
    "sums of products": (
        "1 A01 A02 A06 - 2\n3 A05 A06 A05\n3 A01 A02 A01",
        "y = y + x * 0.0001; x = x + 0.0001",
    ),
    "modified orders": (
        "3 B01 A02 B01 1 2 - E01 - E01\n3 A05 B01 A05 - - - - E01",
        "a[i % 32] = (a[i % 32] + 0.0001) / 2; y = y + a[i % 32]",
    ),
    "one order": ("3 A05 A02 A05 - 2", "y = y + 0.0001"),
}
TURNS: int = 2000


def run(bench: Bench) -> None:
    def write(name: str, frame: str, body: str, passes: int = PASSES, turns: int = TURNS) -> str:
        (bench.scratch / name).write_text(frame.format(body=body, passes=passes, turns=turns))
        return name

    def measure(job: str, frame: str, own: str, common: str, target: float, turns: int = TURNS) -> None:
        chadless: Command = [bench.chadless, "run", "--max-steps", "1000000000"]
        ours, tenth, lua, python = bench.compare(
            [*chadless, write("whole.txt", frame, own, turns=turns)],
            [*chadless, write("tenth.txt", frame, own, PASSES // 10, turns)],
            ["lua5.4", write("loop.lua", LUA, common)],
            [sys.executable, write("loop.py", PYTHON, common)],
        )
        bench.report(job, ours, "Lua 5.4", lua, target=target)
        bench.report(job, ours, "CPython", python)
        bench.report(job, ours, "itself at a tenth of the size", tenth, target=11)

    for name, (own, common) in ALPHACODE_LOOPS.items():
        measure(f"Alphacode, {name}", ALPHACODE, own, common, target=2)
    for name, (own, common) in EASICODE_LOOPS.items():
        measure(f"EASICODE, {name}", EASICODE, own, common, target=1)
    # A column of 25 does the work of 25 turns.
    tabular = "1 B01 A03 C01 - 2 - 025 - 025\n3 A05 C01 A05 - - - - 025"
    measure("EASICODE, tabular orders", EASICODE, tabular, "y = y + a[i] * 0.5", 1, TURNS // 25)
