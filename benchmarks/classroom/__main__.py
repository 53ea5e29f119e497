"""A class on one server, on loopback: ``python -m benchmarks.classroom [latency] [memory]``."""

import argparse

from benchmarks.classroom import latency, memory
from benchmarks.harness import print_ratios


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("parts", nargs="*", default=["latency", "memory"])
    parser.add_argument("--visitors", type=int, default=30)
    parser.add_argument("--minutes", type=float, default=4, help="of the class")
    parser.add_argument("--visits", type=int, default=150, help="that fill the caches")
    parser.add_argument("--rounds", type=int, default=6, help="of ten visitors with large files")
    options = parser.parse_args()
    if "latency" in options.parts:
        print_ratios(latency.measure(options.visitors, 60 * options.minutes))
    if "memory" in options.parts:
        print_ratios(memory.measure(options.visits, options.rounds))


if __name__ == "__main__":
    main()
