"""SSA with TBATS for each band of frequencies, on Indonesia's exports."""

from typing import NamedTuple

import pandas as pd

from forecasting import presets
from forecasting.core.errors import InputError, reason_for
from forecasting.data.samples import sample
from forecasting.evaluation import series_tests
from forecasting.models.base import Spec
from forecasting.models.hybrids.recurrence import Recurrence
from forecasting.models.tbats import Tbats
from forecasting.papers.paper import Choices, Paper, Report
from forecasting.papers.results import NAIVE, Exhibit, Kind, Protocol, Replication, Score
from forecasting.papers.ssa_tbats import search
from forecasting.papers.trials import Trials, against_naive, run_trials, set_up
from forecasting.project.project import Project

HYBRID, SSA, TBATS = "SSA-TBATS", "SSA", "TBATS"


class Row(NamedTuple):
    """A block of the paper's Table 2. The window is the training length over `divisor`."""

    divisor: int
    bands: int
    ssa: float
    tbats: float
    hybrid: float


# By horizon, as printed: fractions under a heading of percentages.
TABLE_2 = {
    1: Row(7, 7, 0.039793, 0.013373, 0.000380),
    3: Row(9, 7, 0.074732, 0.100926, 0.055808),
    5: Row(4, 2, 0.340999, 0.149767, 0.139109),
    7: Row(2, 25, 0.168274, 0.111956, 0.085608),
    9: Row(3, 20, 0.380655, 0.116839, 0.080221),
    12: Row(10, 8, 0.147367, 0.172067, 0.071747),
    24: Row(6, 19, 0.344298, 0.316312, 0.073157),
    36: Row(8, 15, 0.219868, 0.195695, 0.115008),
    48: Row(8, 15, 0.386902, 0.162403, 0.143382),
}
_TESTS = {
    "Phillips-Perron": (series_tests.phillips_perron, -2.991483, "Not rejected"),
    "Qu": (series_tests.qu, 0.1053545, "Not rejected"),
    "Tsay": (series_tests.tsay, 5.45326, "Rejected"),
}
_DATA = {
    False: "The paper uses exports from 1993. Ours are the same statistic but start in 2014, so "
    "the test months match and the windows are much shorter.",
    True: "This is the paper's span, 1993 to July 2022, but not its values: the OECD has removed "
    "the seasons.",
}


def split(choices: Choices) -> tuple[pd.Series, pd.Series]:
    if choices.horizon not in TABLE_2:
        raise InputError(f"The paper's horizons are {', '.join(map(str, TABLE_2))} months.")
    y = sample(_sample_name(choices)).iloc[:, 0].loc[:"2022-07"]
    return y.iloc[: -choices.horizon], y.iloc[-choices.horizon :]


def _sample_name(choices: Choices) -> str:
    return "indonesia_exports_adjusted" if choices.adjusted else "indonesia_exports"


def specs(train: pd.Series, row: Row) -> dict[str, Spec]:
    design = presets.banded(train, Tbats(), row.divisor, row.bands)
    return {HYBRID: design, SSA: design.but(partner=Recurrence()), TBATS: Tbats()}


def run(choices: Choices, report: Report) -> Replication:
    train, test = split(choices)
    row, y = TABLE_2[choices.horizon], pd.concat([train, test])
    trials = run_trials(specs(train, row), train, test, report)
    span = f"{len(test)}-step forecast, {'adjusted from 1993' if choices.adjusted else 'from 2014'}"
    settings = Protocol(
        f"The paper's window and groups: {span}",
        f"Window {len(train) // row.divisor} and {row.bands} bands, which the paper picked on "
        "these same test months. Its Table 2 appears to print fractions as percentages, so its "
        "figures are multiplied by 100 here.",
        (trials.score(HYBRID, 100 * row.hybrid), trials.score(SSA, 100 * row.ssa)),
    )
    plain = (trials.score(TBATS, 100 * row.tbats), trials.score(NAIVE))
    if choices.grid == "none":
        honest = Protocol(
            f"True {span}", "Nothing was picked on the test months.", plain, Kind.TRUE
        )
        protocols, paths = (settings, honest), trials.paths(TBATS, NAIVE)
        return Replication((), _DATA[choices.adjusted], protocols, y, "million USD", paths)
    picks = search.pick_both_ways(train, test, choices.grid, report)
    peeked, honest = _searched(picks, trials, span, 100 * row.hybrid, plain)
    findings = (
        f"Picking window and groups on the test months, as the paper does, gives SSA-TBATS a MAPE "
        f"of {peeked[HYBRID]:.2f}%. Nobody could have made that pick in advance.",
        against_naive("Picked on earlier months, it", honest[HYBRID], honest[NAIVE])
        + f" TBATS alone scores {honest[TBATS]:.2f}%.",
    )
    return Replication(
        findings,
        _DATA[choices.adjusted],
        (peeked, honest, settings),
        y,
        "million USD",
        {HYBRID: picks.honest.forecast, **trials.paths(TBATS, NAIVE)},
        {f"{HYBRID}, picked on the test": picks.peeked.forecast},
        (*picks.tables, _series_tests(y)),
    )


def _searched(
    picks: search.Picks, trials: Trials, span: str, published: float, plain: tuple[Score, ...]
) -> tuple[Protocol, Protocol]:
    peeked = Protocol(
        f"Picked on the test months, as in the paper (a demonstration): {span}",
        f"The lowest test error in {picks.grid}: {picks.peeked.setting}. The published figure is "
        "multiplied by 100, since the paper appears to print fractions as percentages.",
        (Score(HYBRID, picks.peeked.error, published),),
    )
    honest = Protocol(
        f"True {span}",
        f"The same grid, picked on the end of the training span: {picks.honest.setting}. "
        f"The test runs from {trials.test.index[0]} to {trials.test.index[-1]}.",
        (Score(HYBRID, picks.honest.error), *plain),
        kind=Kind.TRUE,
    )
    return peeked, honest


def _series_tests(y: pd.Series) -> Exhibit:
    rows = {}
    for name, (test, statistic, decision) in _TESTS.items():
        rows[name] = {"Published": statistic, "Its decision": decision}
        try:
            found = test(y)
            ours = "Rejected" if found.rejected else "Not rejected"
            rows[name] |= {"Ours": found.statistic, "Our decision": ours, "Meaning": found.verdict}
        except InputError as error:
            rows[name]["Our decision"] = reason_for(error)
    about = "Each test's statistic, and the decision on its null hypothesis at the 5% level."
    frame = pd.DataFrame.from_dict(rows, orient="index")
    return Exhibit("Tests on the series (the paper's Table 1)", about, frame, 3)


def setup(choices: Choices) -> Project:
    train, test = split(choices)
    row = TABLE_2[choices.horizon]
    design = presets.banded(train, Tbats(), row.divisor, row.bands)
    return set_up(Project.of_sample(_sample_name(choices)), train, test, specs(train, row), design)


PAPER = Paper(
    "SSA-TBATS",
    "Setiawan, Fajar, Yasin and Lande (2023): hybrid SSA-TBATS for Indonesia's export values",
    "SSA's components are sorted into bands of frequency, TBATS forecasts each band, and the "
    "forecasts are added. The window and the number of bands are those with the lowest error on "
    "the test months, out of nine windows and 2 to 30 bands.",
    run,
    setup,
)
