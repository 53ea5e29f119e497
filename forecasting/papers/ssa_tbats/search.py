"""The search of Setiawan et al., with its winner picked on the test span and on validation data."""

from dataclasses import dataclass

import pandas as pd

from forecasting.core.errors import InputError
from forecasting.core.messages import Message, msg, nmsg
from forecasting.evaluation.backtest import Backtest
from forecasting.evaluation.plan import Plan
from forecasting.evaluation.search.grid import SearchGrid, search
from forecasting.models.hybrids.basic import BasicSsa
from forecasting.models.tbats import Tbats
from forecasting.papers.paper import OnProgress
from forecasting.papers.results import Exhibit

# Divisors of the training length, which give the windows, and numbers of bands.
GRIDS = {
    "reduced": ((2, 4, 7, 10), (2, 4, 8, 15)),
    "full": (tuple(range(2, 11)), tuple(range(2, 31))),
}


@dataclass(frozen=True)
class GridWinner:
    """The cell of the grid that one rule picks, with its forecast of the test span."""

    setting: Message
    test: Backtest  # on the test span


@dataclass(frozen=True)
class GridWinners:
    """The cells that are picked on the test span and on validation data."""

    grid: Message
    on_test: GridWinner
    on_validation: GridWinner
    tables: tuple[Exhibit, ...]


def seconds(length: int, grid: str) -> float:
    """Estimate the time that `pick_both_ways` takes."""
    return 2 * _grid(length, grid).seconds(Tbats(), length, 12)


def pick_both_ways(train: pd.Series, test: pd.Series, grid: str, report: OnProgress) -> GridWinners:
    """Search the grid twice: on `test`, and on the end of `train`, which never sees `test`."""
    held = min(len(test), len(train) // 4)
    checked = _search(train.iloc[:-held], train.iloc[-held:], grid, report, 0.0)
    tested = _search(train, test, grid, report, 0.5)
    if checked["mape"].isna().all() or tested["mape"].isna().all():
        reason = tested["test"].iloc[0].failure or checked["test"].iloc[0].failure
        raise InputError("No cell of the grid could be fitted. {reason}", reason=reason)

    def pick(scores: pd.DataFrame) -> GridWinner:
        divisor, bands = scores["mape"].idxmin()
        result = tested.loc[(divisor, bands), "test"]
        setting = msg("window {window}, {bands} bands", window=len(train) // divisor, bands=bands)
        if result.failure:
            raise InputError(
                "The pick ({setting}) failed. {reason}", setting=setting, reason=result.failure
            )
        return GridWinner(setting, result)

    before = nmsg(
        "The grid, scored on the {count} month before the test",
        "The grid, scored on the {count} months before the test",
        held,
    )
    tables = (_table(msg("The grid, scored on the test months"), tested), _table(before, checked))
    return GridWinners(_describe(grid), pick(tested), pick(checked), tables)


def _describe(grid: str) -> Message:
    divisors, bands = GRIDS[grid]
    if grid == "reduced":
        return msg(
            "a reduced grid (the training length over {divisors}; {bands} bands)",
            divisors=list(divisors),
            bands=list(bands),
        )
    return msg("the paper's grid of {count} cells", count=len(divisors) * len(bands))


def _grid(length: int, grid: str) -> SearchGrid:
    divisors, bands = GRIDS[grid]
    return SearchGrid(tuple(dict.fromkeys(length // divisor for divisor in divisors)), bands)


def _search(
    train: pd.Series, actual: pd.Series, name: str, report: OnProgress, start: float
) -> pd.DataFrame:
    """Return the scores and backtests by divisor and bands, which suit a span of any length."""
    grid, rows = _grid(len(train), name), []
    plan = Plan.at_end(pd.concat([train, actual]), len(actual))
    for cell in search(plan, BasicSsa(partner=Tbats()), grid):
        rows.append((cell.window, cell.bands, cell.test.score, cell.test))
        doing = msg(
            "Searching to {last}: window {window}, {bands} bands",
            last=train.index[-1],
            window=cell.window,
            bands=cell.bands,
        )
        report(doing, start + len(rows) / len(grid) / 2)
    scores = pd.DataFrame(rows, columns=["window", "bands", "mape", "test"])
    windows = pd.DataFrame([(k, len(train) // k) for k in GRIDS[name][0]], columns=["k", "window"])
    return windows.merge(scores, on="window").set_index(["k", "bands"]).sort_index()


def _table(title: Message, scores: pd.DataFrame) -> Exhibit:
    frame = scores["mape"].unstack("k").rename_axis(None, axis=1)
    frame.index = [msg("{bands} bands", bands=bands) for bands in frame.index]
    frame.columns = [f"n / {divisor}" for divisor in frame.columns]
    about = msg(
        "MAPE (%) by window, where n is the training length. A cell that failed has a dash."
    )
    return Exhibit(title, about, frame)
