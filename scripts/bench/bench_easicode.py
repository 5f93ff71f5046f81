"""DEUCE EASICODE. Its numbers are less than one, so the constants of each loop are smaller."""

import loops
from harness import Bench

# A01 is x, A02 is y and A03 is z; the array is block B. C01 to C04 are the constants that follow
# the orders, and E01 to E06 count.
FRAME: str = """23 001 - C01 1 - - 004 - 004
23 005 - E03 2
23 006 - E04 2
23 007 - E06 2
21 032
17 C01 - A01 - 1
17 000 - A02
{body}
7 E01 - E03 - 3 2
7 E02 - E04 - - 1
7 E05 - E06 - - 1
26 A02
31
+0.0001 +0.5 +0.3 +0.7 +{turns} +100 +{hundreds}
"""
ADVANCE: str = "3 A01 C01 A01"
BODIES: dict[loops.Loop, str] = {
    loops.DIVISION: f"1 A01 A01 A03 - 2\n3 A03 C02 A03\n2 C01 A03 A03\n3 A02 A03 A02\n{ADVANCE}",
    loops.PRODUCTS: f"1 A01 A01 A03 - 2\n3 A02 A03 A02\n{ADVANCE}",
    loops.COUNTER: "1 E01 A01 A03 - 2\n3 A02 A03 A02",
    loops.SUBSCRIPTS: "3 B01 B03 A03 1 2 - E01 E01\n4 A01 A03 B02 - - - - - E01",
    loops.ROOT: f"32 A01 - A03 3 2\n4 A03 A02 A02\n{ADVANCE}",
    loops.BRANCH: "3 A02 C03 A02 - 2\n10 A02 - C02 - - 3\n4 A02 C04 A02",
}


def run(bench: Bench) -> None:
    loops.measure(bench, loops.Language("EASICODE", "SUBROUTINE 32 SQRT\n" + FRAME, BODIES))
