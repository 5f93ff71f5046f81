"""Runs the benchmarks: each `bench_NAME.py` here has a `run(bench)`."""

import argparse
import importlib
import tempfile
from pathlib import Path

from harness import ROOT, Bench


def main() -> None:
    known = sorted(path.stem.removeprefix("bench_") for path in Path(__file__).parent.glob("bench_*.py"))
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("names", nargs="*", default=known, help=f"any of: {', '.join(known)}")
    parser.add_argument("--chadless", type=Path, default=ROOT / "target/release/chadless")
    parser.add_argument("--rounds", type=int, default=5)
    arguments = parser.parse_args()
    print("| job | against | time ratio | CPU ratio | time | peak memory | target |")
    print("|---|---|---|---|---|---|---|")
    for name in arguments.names:
        with tempfile.TemporaryDirectory() as scratch:
            bench = Bench(arguments.chadless.resolve(), Path(scratch), arguments.rounds)
            importlib.import_module(f"bench_{name}").run(bench)


if __name__ == "__main__":
    main()
