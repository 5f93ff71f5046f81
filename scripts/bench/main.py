"""Runs the benchmarks, and prints a Markdown table for each. `bench_NAME.py` has a `run(bench)`."""

import argparse
import importlib
import tempfile
from pathlib import Path

from harness import ROOT, Bench

# This one counts outcomes and takes many minutes, so it runs only when it is named.
UNTIMED: str = "repair"


def main() -> None:
    known = sorted(path.stem.removeprefix("bench_") for path in Path(__file__).parent.glob("bench_*.py"))
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("names", nargs="*", help=f"any of {', '.join(known)} [default: all but {UNTIMED}]")
    parser.add_argument("--chadless", type=Path, default=ROOT / "target/release/chadless")
    parser.add_argument("--rounds", type=int, default=5)
    arguments = parser.parse_args()
    for name in set(arguments.names) - set(known):
        parser.error(f"there is no benchmark {name}; choose from {', '.join(known)}")
    for name in arguments.names or [name for name in known if name != UNTIMED]:
        print(f"## {name}\n", flush=True)
        with tempfile.TemporaryDirectory() as scratch:
            bench = Bench(arguments.chadless.resolve(), Path(scratch), arguments.rounds)
            importlib.import_module(f"bench_{name}").run(bench)
        print()


if __name__ == "__main__":
    main()
