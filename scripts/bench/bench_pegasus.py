"""Pegasus Autocode."""

import loops
from harness import Bench

# v1 is x and v2 is y; the array starts at v100.
FRAME: str = """J1.0
n1 = 0
1) v1 = 0.001
v2 = 0
n2 = 0
2) {body}
3) n2 = n2 + 1
->2, n2 /= {turns}
n1 = n1 + 1
->1, n1 /= 100
n1 = 0
n4 = n4 + 1
->1, n4 /= {hundreds}
PRINT v2, 1027
STOP
(->0)
"""
BODIES: dict[loops.Loop, str] = {
    loops.DIVISION: "v3 = v1 x v1\nv3 = v3 + 1\nv3 = 4 / v3\nv2 = v2 + v3\nv1 = v1 + 0.002",
    loops.PRODUCTS: "v3 = v1 x v1\nv2 = v2 + v3\nv1 = v1 + 0.002",
    loops.COUNTER: "v3 = n2\nv3 = v3 x v1\nv2 = v2 + v3",
    loops.SUBSCRIPTS: "v3 = v(100+n2) + v(102+n2)\nv3 = v3 x 0.5\nv(101+n2) = v3 + v1",
    loops.ROOT: "v3 = SQRT v1\nv2 = v2 + v3\nv1 = v1 + 0.002",
    loops.BRANCH: "v2 = v2 + 0.3\n->3, 0.5 >= v2\nv2 = v2 - 0.7",
}


def run(bench: Bench) -> None:
    loops.measure(bench, loops.Language("Pegasus Autocode", FRAME, BODIES))
