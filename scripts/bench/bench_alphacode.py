"""DEUCE Alphacode."""

import loops
from harness import Bench

# X1 is x and X2 is y; the array starts at X100.
FRAME: str = """  X11 is the CONSTANT (0.002)
  X12 is the CONSTANT (4)
  X13 is the CONSTANT (0.5)
  X14 is the CONSTANT (0.3)
  X15 is the CONSTANT (0.7)
1 X1 is the CONSTANT (0.001)
  X2 is 0 MOVED
2 {body}
3 Count N1 UP TO {turns}. Jumping to R2
  Count N2 UP TO 100. Jumping to R1
  Count N3 UP TO {hundreds}. Jumping to R1
  Batch 1. Punch 1 RESULT from X2
  FINISH
"""
ADVANCE: str = "X1 X1 PLUS X11"
BODIES: dict[loops.Loop, str] = {
    loops.DIVISION: f"X3 X1 MULTIPLIED X1\nX3 X3 PLUS 1\nX3 X12 DIVIDED X3\nX2 X2 PLUS X3\n{ADVANCE}",
    loops.PRODUCTS: f"X3 X1 MULTIPLIED X1\nX2 X2 PLUS X3\n{ADVANCE}",
    loops.COUNTER: "X3 N1 MOVED\nX3 X3 MULTIPLIED X1\nX2 X2 PLUS X3",
    loops.SUBSCRIPTS: "N1 MODIFY N1\nX3 X100 PLUS X102\nX3 X3 MULTIPLIED X13\nN1 N0 MODIFY\nX101 X3 PLUS X1",
    loops.ROOT: f"X3 ROOT X1\nX2 X2 PLUS X3\n{ADVANCE}",
    loops.BRANCH: "X2 X2 PLUS X14\nIf X13 is AS BIG as X2 jump to R3\nX2 X2 MINUS X15",
}


def run(bench: Bench) -> None:
    loops.measure(bench, loops.Language("Alphacode", FRAME, BODIES, target=2))
