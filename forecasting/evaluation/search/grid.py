"""The search for a window and a number of groups (Setiawan, Fajar, Yasin and Lande, 2023).

Every cell of the grid is a model of its own, and goes through the one backtest. Each window is
decomposed once and each distinct group fitted once, because hybrids remember both.
"""

from collections import deque
from collections.abc import Iterable, Iterator
from concurrent.futures import Future, ThreadPoolExecutor
from dataclasses import dataclass
from functools import cache
from itertools import product
from typing import Self

import pandas as pd

from forecasting.core.parallel import cores
from forecasting.evaluation.backtest import Backtest
from forecasting.evaluation.plan import Plan
from forecasting.evaluation.rehearsal import Rehearsal
from forecasting.models.base import Spec
from forecasting.models.hybrids.ssa_hybrid import SsaHybrid
from forecasting.ssa.decomposition import USUAL_COUNT

_QUICK_SECONDS = 20.0
_MOST_COMPONENTS = 200  # all there are, as in the paper, for up to 400 values


@dataclass(frozen=True)
class SearchGrid:
    """Every window with every number of frequency bands."""

    windows: tuple[int, ...]
    bands: tuple[int, ...]
    components: int = USUAL_COUNT  # the leading ones are grouped; the others are the remainder

    @classmethod
    def paper(cls, length: int, components: int = _MOST_COMPONENTS) -> Self:
        """Windows of a half to a tenth of the `length` fitted on, and 2 to 30 bands."""
        return cls(_distinct(length // k for k in range(2, 11)), tuple(range(2, 31)), components)

    @classmethod
    def quick(cls, length: int, season: int, partner: Spec, origins: int = 1) -> Self:
        """Return a grid of a few windows of whole seasons, with fewer cells for a slow partner."""
        for shares, bands in (
            ((2, 3, 4, 6, 10), (2, 3, 4, 6, 8, 12, 18)),
            ((2, 3, 6), (2, 4, 6, 12)),
            ((2, 5), (2, 3, 6)),
        ):
            windows = (length // k // season * season or length // k for k in shares)
            grid = cls(_distinct(windows), bands)
            if origins * grid.seconds(partner, length, season) <= _QUICK_SECONDS:
                break
        return grid

    def __len__(self) -> int:
        return len(self.windows) * len(self.bands)

    def seconds(self, partner: Spec, length: int, season: int) -> float:
        """Return a rough time for the whole grid. Many groups recur from one cell to the next."""
        fits = sum(
            min(0.7 * sum(self.bands), 40 + 2.3 * min(window, self.components))
            for window in self.windows
        )
        return fits * partner.seconds(length, season) / _workers(partner)


@dataclass(frozen=True)
class Cell:
    """The backtest of one window and number of bands."""

    window: int
    bands: int
    spec: SsaHybrid
    test: Backtest


def search(plan: Plan, design: SsaHybrid, grid: SearchGrid) -> Iterator[Cell]:
    """Yield `design` with each window and number of bands, in order, as soon as each is ready.

    Work is done only as cells are asked for, with a few queued ahead. So a caller stops the search
    by not asking and resumes it by asking again, and several searches take turns.
    """

    def run(window: int, bands: int) -> Cell:
        spec = design.but(window=window, bands=bands, components=grid.components)
        return Cell(window, bands, spec, Rehearsal.of(plan, spec).test)

    workers = _workers(design.partner)
    queued: deque[Future[Cell]] = deque()
    for cell in product(grid.windows, grid.bands):
        queued.append(_pool(workers).submit(run, *cell))
        if len(queued) > workers:
            yield queued.popleft().result()
    yield from (future.result() for future in queued)


def ranked(cells: Iterable[Cell]) -> pd.DataFrame:
    """Columns window, bands and score: best first, failures last, and of equals the fewer bands."""
    rows = [(cell.window, cell.bands, cell.test.score) for cell in cells]
    table = pd.DataFrame(rows, columns=["window", "bands", "score"])
    return table.sort_values(["score", "bands", "window"], ignore_index=True)


@cache
def _pool(workers: int) -> ThreadPoolExecutor:
    """Threads that every search shares: more visitors bring no more load."""
    return ThreadPoolExecutor(workers, "search")


def _workers(partner: Spec) -> int:
    return cores() if partner.releases_gil else 1


def _distinct(windows: Iterable[int]) -> tuple[int, ...]:
    return tuple(dict.fromkeys(max(2, window) for window in windows))
