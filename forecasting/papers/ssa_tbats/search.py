"""The search of Setiawan et al., with its winner picked on the test span and on validation data."""

from dataclasses import dataclass

import pandas as pd

from forecasting.core.errors import InputError
from forecasting.evaluation.plan import Plan
from forecasting.evaluation.search.grid import SearchGrid, search
from forecasting.models.hybrids.component import ComponentHybrid
from forecasting.models.tbats import Tbats
from forecasting.papers.paper import Report
from forecasting.papers.results import Exhibit

# Divisors of the training length, which give the windows, and numbers of bands.
GRIDS = {
    "reduced": ((2, 4, 7, 10), (2, 4, 8, 15)),
    "full": (tuple(range(2, 11)), tuple(range(2, 31))),
}


@dataclass(frozen=True)
class Pick:
    setting: str
    forecast: pd.Series
    error: float  # MAPE on the test span


@dataclass(frozen=True)
class Picks:
    grid: str  # in words
    peeked: Pick
    honest: Pick
    tables: tuple[Exhibit, ...]


def seconds(length: int, grid: str) -> float:
    """A rough time for `pick_both_ways`."""
    return 2 * _grid(length, grid).seconds(Tbats(), length, 12)


def pick_both_ways(train: pd.Series, test: pd.Series, grid: str, report: Report) -> Picks:
    """Search twice. The honest pick never sees `test`: only its score does."""
    held = min(len(test), len(train) // 4)
    checked = _search(train.iloc[:-held], train.iloc[-held:], grid, report, 0.0)
    tested = _search(train, test, grid, report, 0.5)
    if checked["mape"].isna().all() or tested["mape"].isna().all():
        raise InputError(f"No cell of the grid could be fitted. {tested['failure'].iloc[0]}")

    def pick(scores: pd.DataFrame) -> Pick:
        divisor, bands = scores["mape"].idxmin()
        cell = tested.loc[(divisor, bands)]
        setting = f"window {len(train) // divisor}, {bands} bands"
        if cell["failure"]:
            raise InputError(f"The pick ({setting}) failed. {cell['failure']}")
        return Pick(setting, pd.Series(cell["forecast"], index=test.index), cell["mape"])

    divisors, bands = GRIDS[grid]
    words = f"the paper's grid of {len(divisors) * len(bands)} cells"
    if grid == "reduced":
        words = (
            f"a reduced grid (the training length over {', '.join(map(str, divisors))}; "
            f"{', '.join(map(str, bands))} bands)"
        )
    tables = (_table("test months", tested), _table(f"{held} months before the test", checked))
    return Picks(words, pick(tested), pick(checked), tables)


def _grid(length: int, grid: str) -> SearchGrid:
    divisors, bands = GRIDS[grid]
    return SearchGrid(tuple(dict.fromkeys(length // divisor for divisor in divisors)), bands)


def _search(
    train: pd.Series, actual: pd.Series, name: str, report: Report, start: float
) -> pd.DataFrame:
    """Scores and forecasts by divisor and bands, which mean the same on spans of any length."""
    grid, rows = _grid(len(train), name), []
    plan = Plan.at_end(pd.concat([train, actual]), len(actual))
    for cell in search(plan, ComponentHybrid(partner=Tbats()), grid):
        test = cell.test
        rows.append((cell.window, cell.bands, test.score, test.failure or "", test.forecasts[0]))
        share = start + len(rows) / len(grid) / 2
        report(f"Searching to {train.index[-1]}: window {cell.window}, {cell.bands} bands", share)
    scores = pd.DataFrame(rows, columns=["window", "bands", "mape", "failure", "forecast"])
    windows = pd.DataFrame([(k, len(train) // k) for k in GRIDS[name][0]], columns=["k", "window"])
    return windows.merge(scores, on="window").set_index(["k", "bands"]).sort_index()


def _table(span: str, scores: pd.DataFrame) -> Exhibit:
    frame = scores["mape"].unstack("k").rename(index="{} bands".format, columns="n / {}".format)
    about = "MAPE (%) by window, where n is the training length. A cell that failed has a dash."
    return Exhibit(f"The grid, scored on the {span}", about, frame.rename_axis(None, axis=1))
