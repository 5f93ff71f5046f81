"""The DEUCE emulator on endless loops, against the real machine's own time for them."""

import re
import subprocess

from harness import Bench, Command

TARGET: int = 2000
STEPS: int = 20_000_000
HEADINGS: list[str] = ["loop", "DEUCE's time", "time", "times as fast", "by CPU time", "target"]
LOADER: list[str] = ["0", "1,0-1,1,26,25 X", "1,0-1,30,31 X", "1,0-1,30,31 X"]
SUMS: list[str] = ["27-25", "13-14", "24-22", "21-15", "25-26", "13-19", "22-16", "16-17"]

# The instructions of delay line 1 by minor cycle, which begin at 0.
LOOPS: dict[str, dict[int, str]] = {
    "sums and shifts, optimum-coded": {2 * at: f"1,{route},0,0" for at, route in enumerate(SUMS * 2)},
    "long transfers": {0: "1,27-22,1,0,14", 16: "1,21-2,1,0,14"},
    # It squares a count, waits for the multiplier, and takes the product.
    "products": {
        0: "1,27-25,0,0",
        2: "1,13-16,0,0",
        4: "1,30-21,0,0",
        6: "1,13-21,1,1",
        9: "1,0-24,0,0",
        11: "1,1-1,0,31",
        12: "1,1-1,0,31",
        13: "1,21-19,2,1,17",
    },
}


def deck(loop: dict[int, str]) -> str:
    rows = LOADER + [loop.get(minor_cycle, "0") for minor_cycle in range(32)]
    named = [f"{'YX0123456789'[at % 12]} {row}\n" for at, row in enumerate(rows)]
    return "".join("card\n" + "".join(named[at : at + 12]) for at in (0, 12, 24)) + "column 54 9\n"


def real_seconds(bench: Bench, command: Command) -> float:
    said = subprocess.run(command, cwd=bench.scratch, capture_output=True, text=True, check=False).stderr
    found = re.search(rf"taken ([\d.]+) seconds for {STEPS} instructions", said)
    if found is None:
        raise RuntimeError(f"the loop did not run to the step limit:\n{said}")
    return float(found[1])


def run(bench: Bench) -> None:
    for name, loop in LOOPS.items():
        cards = bench.write("loop.words", deck(loop))
        command: Command = [bench.chadless, "run", cards, "--max-steps", str(STEPS), "--time"]
        # The step limit ends the run, with status 1.
        real, (ours,) = real_seconds(bench, command), bench.compare(command, status=1)
        speeds = [f"{real / seconds:,.0f}" for seconds in (ours.seconds, ours.cpu_seconds)]
        verdict = f"at least {TARGET:,}: {'met' if real / ours.seconds >= TARGET else 'MISSED'}"
        bench.row(HEADINGS, [name, f"{real:,.0f} s", f"{ours.seconds:.3f} s", *speeds, verdict])
