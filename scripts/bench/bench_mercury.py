"""Mercury Autocode."""

import loops
from harness import Bench

FRAME: str = """chapter 0
a -> 479
i = 0(1)479
ai = 1
repeat
k = 1(1){hundreds}
j = 1(1)100
x = 0.001
y = 0
i = 1(1){turns}
{body}
1) repeat
repeat
repeat
print (y + a9) 4,3
end
close
"""
BODIES: dict[loops.Loop, str] = {
    loops.DIVISION: "z = xx + 1\ny = y + 4/z\nx = x + 0.002",
    loops.PRODUCTS: "y = y + xx\nx = x + 0.002",
    loops.COUNTER: "y = y + ix",
    loops.SUBSCRIPTS: "z = a(i-1) + a(i+1)\nai = 0.5z + x",
    loops.ROOT: "z = F sqrt (x)\ny = y + z\nx = x + 0.002",
    loops.BRANCH: "y = y + 0.3\njump 1, 0.5 >= y\ny = y - 0.7",
}


def run(bench: Bench) -> None:
    loops.measure(bench, loops.Language("Mercury Autocode", FRAME, BODIES))
