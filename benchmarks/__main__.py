"""Print every speed ratio: ``python -m benchmarks [NAME...]``."""

import sys
from collections.abc import Iterator
from importlib import import_module

from benchmarks.harness import ROOT, Ratio, print_ratios


def every_ratio(names: list[str]) -> Iterator[Ratio]:
    for path in sorted((ROOT / "benchmarks").glob("speed_*.py")):
        if not names or path.stem.removeprefix("speed_") in names:
            yield from import_module(f"benchmarks.{path.stem}").measure()


if __name__ == "__main__":
    print_ratios(every_ratio(sys.argv[1:]))
