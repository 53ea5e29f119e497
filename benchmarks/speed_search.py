"""The SSA-TBATS paper's full grid on 343 months of exports, against the same grid at R's pace.

R would need over an hour, so its time is that of a few evenly spaced groups, scaled up to the
grid's distinct groups. That credits R with fitting each only once.
"""

import time

import forecasting as fc
from benchmarks.harness import Ratio, print_ratios
from benchmarks.speed_tbats import r_seconds
from forecasting.core.parallel import cores
from forecasting.evaluation.plan import Plan
from forecasting.evaluation.search.grid import SearchGrid, search
from forecasting.models.hybrids.basic import BasicSsa
from forecasting.models.tbats import Tbats, warm_up
from forecasting.ssa.grouping import frequency_bands

_R_FITS = 8


def measure() -> list[Ratio]:
    """Wall time on every core, since sharing the work out is part of what is measured."""
    y = fc.sample("indonesia_exports_adjusted").iloc[:, 0].loc[:"2022-07"]
    plan = Plan.at_end(y, 12)
    train = plan.train()
    grid = SearchGrid.paper(len(train))
    warm_up()
    wall, processor = time.perf_counter(), time.process_time()
    cells = list(search(plan, BasicSsa(partner=Tbats()), grid))
    wall, processor = time.perf_counter() - wall, time.process_time() - processor
    if failures := [cell.test.failure for cell in cells if cell.test.failure]:
        raise SystemExit(f"{len(failures)} cells failed: {failures[0]}")

    ssa = {window: fc.decompose(train, window, grid.components) for window in grid.windows}
    groupings = ((cell.window, frequency_bands(ssa[cell.window], cell.bands)) for cell in cells)
    groups = sorted({(window, group) for window, each in groupings for group in each.groups})
    sampled = [
        ssa[window].series_of(group).tolist() for window, group in groups[:: len(groups) // _R_FITS]
    ]
    peer = r_seconds(sampled) * len(groups)
    job = f"Full grid of {len(groups):,} distinct fits"
    return [
        Ratio(f"{job}, on {cores()} cores", wall, "R tbats on one", peer, 1 / 20),
        Ratio(f"{job}, processor time", processor, "R tbats", peer),
    ]


if __name__ == "__main__":
    print_ratios(measure())
