"""Pegasus Autocode in period arithmetic, against the same loops in Lua 5.4 and CPython."""

import sys
from dataclasses import dataclass

from harness import Bench, Command

PASSES: int = 4000


@dataclass(frozen=True)
class Loop:
    """A programme in each language. PASSES stands for the count of the outer loop."""

    name: str
    autocode: str
    lua: str
    python: str


INTEGRAL = Loop(
    "numeric loop",
    """J1.0
n1 = 0
1) v1 = 0
v2 = 0.00025
n2 = 0
2) v3 = v2 x v2
v3 = v3 + 1
v3 = 4 / v3
v1 = v1 + v3
v2 = v2 + 0.0005
n2 = n2 + 1
->2, n2 /= 2000
n1 = n1 + 1
->1, n1 /= PASSES
PRINT v1, 3083
STOP
(->0)
""",
    """local sum
for _ = 1, PASSES do
  sum = 0.0
  local x = 0.00025
  for _ = 1, 2000 do
    sum = sum + 4 / (x * x + 1)
    x = x + 0.0005
  end
end
print(sum)
""",
    """def main():
    for _ in range(PASSES):
        total, x = 0.0, 0.00025
        for _ in range(2000):
            total += 4 / (x * x + 1)
            x += 0.0005
    print(total)
main()
""",
)

RELAXATION = Loop(
    "modified variables",
    """J1.0
v1001 = 1
n1 = 0
1) n2 = 1
2) v1200 = v(-1+n2) + v(1+n2)
v1200 = v1200 + 0.001
vn2 = v1200 x 0.5
n2 = n2 + 1
->2, 1000 >= n2
n1 = n1 + 1
->1, n1 /= PASSES
PRINT v1000, 3083
STOP
(->0)
""",
    """local v = {}
for i = 1, 1002 do v[i] = 0.0 end
v[1002] = 1.0
for _ = 1, PASSES do
  for i = 2, 1001 do v[i] = (v[i - 1] + v[i + 1] + 0.001) * 0.5 end
end
print(v[1001])
""",
    """def main():
    v = [0.0] * 1001 + [1.0]
    for _ in range(PASSES):
        for i in range(1, 1001):
            v[i] = (v[i - 1] + v[i + 1] + 0.001) * 0.5
    print(v[1000])
main()
""",
)


def run(bench: Bench) -> None:
    def write(name: str, text: str, passes: int) -> str:
        (bench.scratch / name).write_text(text.replace("PASSES", str(passes)))
        return name

    for loop in (INTEGRAL, RELAXATION):
        commands: list[Command] = [
            [bench.chadless, "run", write("whole.txt", loop.autocode, PASSES)],
            [bench.chadless, "run", write("tenth.txt", loop.autocode, PASSES // 10)],
            ["lua5.4", write("loop.lua", loop.lua, PASSES)],
            [sys.executable, write("loop.py", loop.python, PASSES)],
        ]
        ours, tenth, lua, python = bench.compare(*commands)
        job = f"Pegasus Autocode, {loop.name}"
        bench.report(job, ours, "Lua 5.4", lua, target=1)
        bench.report(job, ours, "CPython", python)
        bench.report(job, ours, "itself at a tenth of the size", tenth, target=11)
