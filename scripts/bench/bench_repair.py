"""Flips single holes throughout the fixture programmes, and counts what `repair` makes of them."""

import json
import os
import random
import subprocess
from collections import Counter
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

from harness import ROOT, Bench

LANGUAGES: list[str] = ["pegasus", "mercury", "interprogram", "alphacode", "easicode"]
OUTCOMES: list[str] = ["not detected", "rightly repaired", "left open", "wrongly repaired"]
FLIPS_A_LANGUAGE: int = int(os.environ.get("FLIPS", "200"))


def reading(bench: Bench, *arguments: str | Path, given: str = "") -> tuple[int, list[list[int]], str]:
    """The exit status, the values and the whole text of a command's JSON reading."""
    command = [bench.chadless, *arguments, "--to", "json"]
    done = subprocess.run(command, input=given, capture_output=True, text=True)
    pieces = json.loads(done.stdout)["pieces"] if done.stdout else []
    return done.returncode, [piece["values"] for piece in pieces], done.stdout


def outcome(bench: Bench, language: str, sound: str, seed: int) -> str:
    chance, damaged = random.Random(seed), json.loads(sound)
    truth = [list(piece["values"]) for piece in damaged["pieces"]]
    [piece] = chance.choices(damaged["pieces"], [len(values) for values in truth])
    piece["values"][chance.randrange(len(piece["values"]))] ^= 1 << chance.randrange(piece["channels"])
    status, result, _ = reading(bench, "repair", "-", "--lang", language, given=json.dumps(damaged))
    if result == truth:
        return "rightly repaired"
    if result and result != [piece["values"] for piece in damaged["pieces"]]:
        return "wrongly repaired"
    return "not detected" if status == 0 else "left open"


def run(bench: Bench) -> None:
    for language in LANGUAGES:
        files = sorted((ROOT / "fixtures" / language).glob("*.txt"))
        checks = [subprocess.run([bench.chadless, "check", file], capture_output=True) for file in files]
        programmes = [file for file, check in zip(files, checks, strict=True) if check.returncode == 0]
        sound = [reading(bench, "convert", file)[2] for file in programmes]
        with ThreadPoolExecutor(os.cpu_count()) as pool:
            flips = range(FLIPS_A_LANGUAGE)
            jobs = [pool.submit(outcome, bench, language, sound[flip % len(sound)], flip) for flip in flips]
        counts = Counter(job.result() for job in jobs)
        shares = [f"{100 * counts[name] / len(jobs):.1f}%" for name in OUTCOMES]
        bench.row(["language", "flips", *OUTCOMES], [language, str(len(jobs)), *shares])
