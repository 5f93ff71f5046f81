"""Times whole commands side by side, so that every figure is a ratio from one run."""

import os
import subprocess
import time
from dataclasses import dataclass, field
from pathlib import Path

ROOT: Path = Path(__file__).resolve().parents[2]
Command = list[str | Path]
# Runs this long vary little, so a comparison that has taken so many seconds gets no more rounds.
PATIENCE: float = 12.0
HEADINGS: list[str] = [
    "job",
    "against",
    "time ratio",
    "CPU ratio",
    "time",
    "peak memory",
    "its peak",
    "target",
]


@dataclass(frozen=True)
class Cost:
    seconds: float
    cpu_seconds: float
    peak_megabytes: float


@dataclass(frozen=True)
class Bench:
    chadless: Path
    scratch: Path
    rounds: int
    rows: list[list[str]] = field(default_factory=list)

    def compare(self, *commands: Command, status: int = 0) -> list[Cost]:
        """The quickest run of each command. They take turns, so that they share any noise."""
        rounds: list[list[Cost]] = []
        deadline = time.perf_counter() + PATIENCE
        while len(rounds) < self.rounds and time.perf_counter() < deadline:
            rounds.append([self.once(command, status) for command in commands])
        return [min(runs, key=lambda cost: cost.seconds) for runs in zip(*rounds, strict=True)]

    def once(self, command: Command, status: int = 0) -> Cost:
        # GNU time forks from a small process; a child of Python would inherit Python's peak.
        peak = self.scratch / "peak"
        start = time.perf_counter()
        process = subprocess.Popen(
            ["/usr/bin/time", "-q", "-f", "%M", "-o", peak, *command],
            cwd=self.scratch,
            stdout=subprocess.DEVNULL,
            stderr=subprocess.DEVNULL,
        )
        _, ended, usage = os.wait4(process.pid, 0)
        seconds = time.perf_counter() - start
        process.returncode = os.waitstatus_to_exitcode(ended)
        if process.returncode != status:
            raise subprocess.CalledProcessError(process.returncode, command)
        return Cost(seconds, usage.ru_utime + usage.ru_stime, int(peak.read_text()) / 1024)

    def report(self, job: str, ours: Cost, peer: str, theirs: Cost, target: float | None = None) -> None:
        ratio = ours.seconds / theirs.seconds
        verdict = "" if target is None else f"at most {target:g}: {'met' if ratio <= target else 'MISSED'}"
        ratios = [f"{ratio:.2f}", f"{ours.cpu_seconds / theirs.cpu_seconds:.2f}"]
        peaks = [f"{cost.peak_megabytes:.0f} MB" for cost in (ours, theirs)]
        self.row(HEADINGS, [job, peer, *ratios, f"{ours.seconds:.3f} s", *peaks, verdict])

    def row(self, headings: list[str], cells: list[str]) -> None:
        """Prints a row of a Markdown table, after its headings if it is the first."""
        opening = [] if self.rows else [headings, ["---"] * len(headings)]
        for line in [*opening, cells]:
            print(f"| {' | '.join(line)} |", flush=True)
        self.rows.append(cells)

    def write(self, name: str, text: str) -> str:
        (self.scratch / name).write_text(text)
        return name
