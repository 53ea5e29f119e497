"""What the speed benchmarks share: timing, peers, and the printed table of ratios."""

import os
import time
from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent
ONE_CORE = dict.fromkeys(
    ["OMP_NUM_THREADS", "OPENBLAS_NUM_THREADS", "NUMBA_NUM_THREADS", "EIGENCAST_THREADS"], "1"
)


@dataclass(frozen=True)
class Ratio:
    """Our cost over a peer's, measured in the same run. Lower is better."""

    job: str
    ours: float
    peer_name: str
    peer: float
    at_most: float | None = None  # the target for the ratio
    unit: str = "s"

    @property
    def ratio(self) -> float:
        return self.ours / self.peer


def print_ratios(ratios: Iterable[Ratio]) -> None:
    """Print a Markdown table, a row as soon as it is measured."""
    print("| Job | Ours | Peer | Ratio | Target |\n| --- | --- | --- | --- | --- |")
    for row in ratios:
        target = ""
        if row.at_most is not None:
            target = f"{row.at_most:.3g} or less: {'met' if row.ratio <= row.at_most else 'MISSED'}"
        print(
            f"| {row.job} | {row.ours:.3g} {row.unit} | {row.peer_name}, {row.peer:.3g} {row.unit} "
            f"| {row.ratio:.3g} | {target} |",
            flush=True,
        )


def print_table(rows: Iterable[Mapping[str, object]]) -> None:
    """Print a Markdown table with the rows' keys as its headings, a row as soon as it is ready."""
    for number, row in enumerate(rows):
        if number == 0:
            print("\n|", " | ".join(row), "|\n|" + " --- |" * len(row))
        cells = (f"{cell:.2f}" if isinstance(cell, float) else str(cell) for cell in row.values())
        print("|", " | ".join(cells), "|", flush=True)


def cpu_seconds(work: Callable[[], object]) -> float:
    """The processor time of one call, over all of this process's threads."""
    start = time.process_time()
    work()
    return time.process_time() - start


def peer_python() -> str:
    """The interpreter that has statsforecast and ssalib, which need an environment of their own."""
    path = Path(os.environ.get("EIGENCAST_PEERS", ROOT / ".venv-peers" / "bin" / "python"))
    if not path.exists():
        raise SystemExit("The benchmark peers are not installed. Run `make peers`.")
    return str(path)
