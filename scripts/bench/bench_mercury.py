"""Mercury Autocode in period arithmetic, against the same loops in Lua 5.4 and CPython."""

import sys

from harness import Bench, Command

# An index counts only to 511, so each loop of 478 turns stands in cycles of PASSES and 100.
PASSES: int = 400
AUTOCODE: str = """chapter 0
a -> 479
i = 0(1)479
ai = 1
repeat
k = 1(1){passes}
j = 1(1)100
x = 0.001
y = 0
i = 1(1)478
{body}
repeat
repeat
repeat
print (y + a9) 4,3
end
close
"""
LUA: str = """local a, x, y, z = {{}}, 0.0, 0.0, 0.0
for i = 1, 480 do a[i] = 1.0 end
for _ = 1, {passes} * 100 do
  x, y = 0.001, 0.0
  for i = 2, 479 do {body} end
end
print(y + a[10])
"""
PYTHON: str = """from math import sqrt
def main():
    a = [1.0] * 480
    for _ in range({passes} * 100):
        x, y = 0.001, 0.0
        for i in range(1, 479):
            {body}
    print(y + a[9])
main()
"""

# Each body in Autocode, and as Lua and Python both write it.
LOOPS: dict[str, tuple[str, str]] = {
    "numeric loop": (
        "z = xx + 1\ny = y + 4/z\nx = x + 0.002",
        "z = x * x + 1; y = y + 4 / z; x = x + 0.002",
    ),
    "sums of products": (
        "y = y + 0.5xx - 0.25x\nx = x + 0.002",
        "y = y + 0.5 * x * x - 0.25 * x; x = x + 0.002",
    ),
    "suffixed variables": (
        "ai = 0.5a(i-1) + 0.5a(i+1) + x",
        "a[i] = 0.5 * a[i - 1] + 0.5 * a[i + 1] + x",
    ),
    "one short instruction": ("y = y + ix", "y = y + i * x"),
    "a function": (
        "z = F sqrt (x)\ny = y + z\nx = x + 0.002",
        "z = sqrt(x); y = y + z; x = x + 0.002",
    ),
}


def run(bench: Bench) -> None:
    def write(name: str, frame: str, body: str, passes: int = PASSES) -> str:
        (bench.scratch / name).write_text(frame.format(body=body, passes=passes))
        return name

    for name, (autocode, common) in LOOPS.items():
        commands: list[Command] = [
            [bench.chadless, "run", write("whole.txt", AUTOCODE, autocode)],
            [bench.chadless, "run", write("tenth.txt", AUTOCODE, autocode, PASSES // 10)],
            ["lua5.4", write("loop.lua", "local sqrt = math.sqrt\n" + LUA, common)],
            [sys.executable, write("loop.py", PYTHON, common)],
        ]
        ours, tenth, lua, python = bench.compare(*commands)
        job = f"Mercury Autocode, {name}"
        bench.report(job, ours, "Lua 5.4", lua, target=1)
        bench.report(job, ours, "CPython", python)
        bench.report(job, ours, "itself at a tenth of the size", tenth, target=11)
