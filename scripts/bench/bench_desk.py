"""Flips holes in a reel of 120,000 frames on the desk, against `check` of the same reading."""

import json
import subprocess

from harness import ROOT, Bench, Command

FRAMES: int = 120_000
TARGETS: dict[str, float | None] = {"shown": 0.1, "checked": 0.5, "saved": None}


def sighting(frame: int) -> dict[str, object]:
    x = 31.7 + frame % 60 * 20.13
    holes = [{"x": x, "y": 300.21 + 20.13 * bit, "confidence": 0.9987} for bit in range(5)]
    return {"x": x, "y": 340.47, "pitch": 20.13, "holes": holes, "time": frame // 12 / 5}


def run(bench: Bench) -> None:
    text = "J1.0\n" + "v1=v2+v3\nv2=SQRTv1\n" * (FRAMES // 20)
    command: Command = [bench.chadless, "convert", bench.write("reel.txt", text), "--to", "json"]
    reading = json.loads(subprocess.run(command, cwd=bench.scratch, capture_output=True, check=True).stdout)
    [piece] = reading["pieces"]
    piece["values"] = piece["values"][:FRAMES]
    for folder in ["dump", "video"]:
        if folder == "video":
            piece["sightings"] = [sighting(frame) for frame in range(FRAMES)]
        (bench.scratch / folder).mkdir()
        reel = bench.write(f"{folder}/reel.json", json.dumps(reading, separators=(",", ":")))
        [check] = bench.compare([bench.chadless, "check", reel], status=1)
        for stage, seconds in flip(bench, folder).items():
            target = TARGETS[stage]
            verdict = f"at most {target:g} s: {'met' if seconds <= target else 'MISSED'}" if target else ""
            cells = [folder, stage, f"{seconds / check.seconds:.2f}", f"{seconds:.3f} s", verdict]
            bench.row(["reel from a", "edit is", "time ratio to `check`", "time", "target"], cells)


def flip(bench: Bench, folder: str) -> dict[str, float]:
    command: Command = [bench.chadless, "desk", bench.scratch / folder, "--no-open"]
    with subprocess.Popen(command, stdout=subprocess.PIPE, stderr=subprocess.DEVNULL, text=True) as desk:
        try:
            address = desk.stdout.readline().strip() if desk.stdout else ""
            script = ["node", str(ROOT / "scripts/keystroke.mjs"), address, str(2 * bench.rounds + 1)]
            times: dict[str, float] = json.loads(subprocess.check_output(script))
            return times
        finally:
            desk.terminate()
