"""Times a language's loops, in period arithmetic, against the same loops in Lua 5.4 and CPython."""

import sys
from dataclasses import dataclass

from harness import Bench, Command

# The period machines count only so far, so a loop of TURNS stands inside others.
TURNS: int = 400
PASSES: int = 50_000

# `a` is read only from 1 up, where Lua keeps it as an array.
LUA: str = """local sqrt, a, x, y, z, n = math.sqrt, {{}}, 0.0, 0.0, 0.0, 0
for i = 1, {turns} + 2 do a[i] = 1.0 end
for _ = 1, {passes} do
  x, y = 0.001, 0.0
  for i = 2, {turns} + 1 do {body} end
end
print(y)
"""
PYTHON: str = """from math import sqrt
def main():
    a, n = [1.0] * ({turns} + 3), 0
    for _ in range({passes}):
        x, y = 0.001, 0.0
        for i in range(2, {turns} + 2):
            {body}
    print(y)
main()
"""


@dataclass(frozen=True)
class Loop:
    """The body of a loop in Lua, and in Python where that differs."""

    name: str
    lua: str
    python: str | None = None


DIVISION = Loop("with division", "y = y + 4 / (x * x + 1); x = x + 0.002")
PRODUCTS = Loop("sum of products", "y = y + x * x; x = x + 0.002")
COUNTER = Loop("using its counter", "y = y + i * x")
SUBSCRIPTS = Loop("with subscripts", "a[i] = (a[i - 1] + a[i + 1]) * 0.5 + x")
ROOT = Loop("with a square root", "y = y + sqrt(x); x = x + 0.002")
BRANCH = Loop(
    "with a branch",
    "y = y + 0.3; if y > 0.5 then y = y - 0.7 end",
    "y = y + 0.3\n            if y > 0.5: y = y - 0.7",
)


@dataclass(frozen=True)
class Language:
    title: str
    # A whole programme, with places for {body}, {turns} and {hundreds} of passes.
    frame: str
    bodies: dict[Loop, str]
    # Of Lua's time.
    target: float = 1

    def programme(self, loop: Loop, passes: int) -> str:
        return self.frame.format(body=self.bodies[loop], turns=TURNS, hundreds=passes // 100)


def lua(bench: Bench, loop: Loop, ending: str = "") -> Command:
    return ["lua5.4", bench.write("loop.lua", LUA.format(body=loop.lua, turns=TURNS, passes=PASSES) + ending)]


def measure(bench: Bench, language: Language) -> None:
    for loop in language.bodies:
        in_python = PYTHON.format(body=loop.python or loop.lua, turns=TURNS, passes=PASSES // 10)
        ours, tenth, by_lua, by_python = bench.compare(
            [bench.chadless, "run", bench.write("whole.txt", language.programme(loop, PASSES))],
            [bench.chadless, "run", bench.write("tenth.txt", language.programme(loop, PASSES // 10))],
            lua(bench, loop),
            [sys.executable, bench.write("loop.py", in_python)],
        )
        job = f"{language.title}, {loop.name}"
        bench.report(job, ours, "Lua 5.4", by_lua, language.target)
        bench.report(f"{job}, a tenth of the size", tenth, "CPython", by_python)
        bench.report(job, ours, "itself at a tenth of the size", tenth, target=11)
