"""The search of Setiawan et al., with its winner picked on the test span and on validation data."""

from dataclasses import dataclass, replace

import pandas as pd

from forecasting.core.errors import InputError
from forecasting.core.messages import Message, msg, nmsg
from forecasting.data.frequency import calendar_of
from forecasting.evaluation.backtest import Backtest
from forecasting.evaluation.plan import Plan
from forecasting.evaluation.search.grid import SearchGrid, search
from forecasting.models.hybrids.basic import BasicSsa
from forecasting.models.tbats import Tbats
from forecasting.papers.paper import OnProgress
from forecasting.studies.working import LONG_TABLE, WorkingSection, WorkingTable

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
    tables: tuple[WorkingTable, ...]


def seconds(length: int, grid: str) -> float:
    """Estimate the time that `pick_both_ways` takes."""
    return 2 * _grid(length, grid).seconds(Tbats(), length, 12)


def pick_both_ways(train: pd.Series, test: pd.Series, grid: str, report: OnProgress) -> GridWinners:
    """Search the grid twice: on `test`, and on the end of `train`, which never sees `test`."""
    held, design = _held_out(train, len(test)), BasicSsa(partner=Tbats())
    checked = _search(train, held, design, grid, lambda doing, done: report(doing, done / 2))
    y = pd.concat([train, test])
    tested = _search(y, len(test), design, grid, lambda doing, done: report(doing, (1 + done) / 2))

    def pick(scores: pd.DataFrame) -> GridWinner:
        divisor, bands = scores["score"].idxmin()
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


def pick_on_validation(
    train: pd.Series, steps: int, design: BasicSsa, grid: str, report: OnProgress
) -> tuple[BasicSsa, WorkingSection]:
    """Return `design` with the cell that best forecasts the end of `train`, and the working."""
    held = _held_out(train, steps)
    scores = _search(train, held, design, grid, report)
    divisor, bands = map(int, scores["score"].idxmin())
    window = _window(len(train), divisor)
    lead = msg(
        "Of {grid}, the cell that best forecast the last {span} of the training data has the "
        "window n / {divisor} and {bands} bands.",
        grid=_describe(grid),
        span=calendar_of(train.index).count(held),
        divisor=divisor,
        bands=bands,
    )
    title = msg("The search for the window and the bands")
    table = replace(_table(title, scores), lead=lead, printed_rows=LONG_TABLE)
    remark = msg("The paper picks them on the test span, which a true forecast cannot do.")
    return design.but(window=window, bands=bands), WorkingSection(title, (table, remark))


def _held_out(train: pd.Series, steps: int) -> int:
    return max(1, min(steps, len(train) // 4))


def _window(length: int, divisor: int) -> int:
    return max(2, length // divisor)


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
    return SearchGrid(tuple(dict.fromkeys(_window(length, divisor) for divisor in divisors)), bands)


def _search(
    y: pd.Series, steps: int, design: BasicSsa, name: str, report: OnProgress
) -> pd.DataFrame:
    """Forecast the last `steps` of `y` with each cell of a grid.

    Returns the scores and backtests by divisor and bands, which suit a span of any length.
    """
    plan, length, rows = Plan.at_end(y, steps), len(y) - steps, []
    grid = _grid(length, name)
    for cell in search(plan, design, grid):
        rows.append((cell.window, cell.bands, cell.test.score, cell.test))
        doing = msg(
            "Searching to {last}: window {window}, {bands} bands",
            last=plan.origins[0],
            window=cell.window,
            bands=cell.bands,
        )
        report(doing, len(rows) / len(grid))
    scores = pd.DataFrame(rows, columns=["window", "bands", "score", "test"])
    if scores["score"].isna().all():
        reason = scores["test"].iloc[0].failure
        raise InputError("No cell of the grid could be fitted. {reason}", reason=reason)
    windows = pd.DataFrame(
        [(k, _window(length, k)) for k in GRIDS[name][0]], columns=["k", "window"]
    )
    return windows.merge(scores, on="window").set_index(["k", "bands"]).sort_index()


def _table(caption: Message, scores: pd.DataFrame) -> WorkingTable:
    frame = scores["score"].unstack("k").rename_axis([msg("Bands")])
    frame.columns = [f"n / {divisor}" for divisor in frame.columns]
    note = msg(
        "{metric} by window, where n is the training length. A cell that failed has a dash.",
        metric=scores["test"].iloc[0].plan.metric.upper(),
    )
    return WorkingTable("search", caption, frame, note=note)
