"""SSA with TBATS for each band of frequencies, on Indonesia's exports."""

from typing import Any, NamedTuple

import pandas as pd

from forecasting import presets
from forecasting.core.errors import InputError
from forecasting.core.messages import Text, joined, msg
from forecasting.data.samples import sample
from forecasting.evaluation import series_tests
from forecasting.models.base import Spec
from forecasting.models.hybrids.basic import BasicSsa
from forecasting.models.hybrids.recurrence import Recurrence
from forecasting.models.tbats import Tbats
from forecasting.papers.held_out import forecast_held_out, set_up
from forecasting.papers.paper import OnProgress, Paper, PaperOptions, Procedure, Translate
from forecasting.papers.results import (
    NAIVE,
    PaperScore,
    Replication,
    ScoreKind,
    ScoringProtocol,
)
from forecasting.papers.ssa_tbats import search
from forecasting.papers.verdicts import PaperVerdict
from forecasting.project.project import Project
from forecasting.studies import sources
from forecasting.studies.hypotheses import DECISIONS
from forecasting.studies.working import WorkingTable

HYBRID, SSA, TBATS = "SSA-TBATS", "SSA", "TBATS"


class PublishedRow(NamedTuple):
    """A block of the paper's Table 2. The window is the training length over `divisor`."""

    divisor: int
    bands: int
    ssa: float
    tbats: float
    hybrid: float


# By horizon, as printed: fractions under a heading of percentages.
TABLE_2 = {
    1: PublishedRow(7, 7, 0.039793, 0.013373, 0.000380),
    3: PublishedRow(9, 7, 0.074732, 0.100926, 0.055808),
    5: PublishedRow(4, 2, 0.340999, 0.149767, 0.139109),
    7: PublishedRow(2, 25, 0.168274, 0.111956, 0.085608),
    9: PublishedRow(3, 20, 0.380655, 0.116839, 0.080221),
    12: PublishedRow(10, 8, 0.147367, 0.172067, 0.071747),
    24: PublishedRow(6, 19, 0.344298, 0.316312, 0.073157),
    36: PublishedRow(8, 15, 0.219868, 0.195695, 0.115008),
    48: PublishedRow(8, 15, 0.386902, 0.162403, 0.143382),
}
# Each test, with the paper's statistic and whether it rejects the null hypothesis.
_TESTS = {
    "Phillips-Perron": (series_tests.phillips_perron, -2.991483, False),
    "Qu": (series_tests.qu, 0.1053545, False),
    "Tsay": (series_tests.tsay, 5.45326, True),
}
_DATA = {
    False: msg(
        "The paper uses exports from 1993. Ours are the same statistic but start in 2014, so "
        "the test months match and the windows are much shorter."
    ),
    True: msg(
        "This is the paper's span, 1993 to July 2022, but not its values: the OECD has removed "
        "the seasons."
    ),
}


def split(options: PaperOptions) -> tuple[pd.Series, pd.Series]:
    if options.horizon not in TABLE_2:
        raise InputError("The paper's horizons are {horizons} months.", horizons=list(TABLE_2))
    y = sample(_sample_name(options)).iloc[:, 0].loc[:"2022-07"]
    return y.iloc[: -options.horizon], y.iloc[-options.horizon :]


def _sample_name(options: PaperOptions) -> str:
    return "indonesia_exports_adjusted" if options.adjusted else "indonesia_exports"


def specs(train: pd.Series, row: PublishedRow) -> dict[Text, Spec]:
    design = presets.banded(train, Tbats(), row.divisor, row.bands)
    return {HYBRID: design, SSA: design.but(partner=Recurrence()), TBATS: Tbats()}


def run(options: PaperOptions, report: OnProgress) -> Replication:
    train, test = split(options)
    row, y = TABLE_2[options.horizon], pd.concat([train, test])
    held_out = forecast_held_out(specs(train, row), train, test, report)
    source = msg("adjusted from 1993") if options.adjusted else msg("from 2014")
    span: dict[str, Any] = {"steps": len(test), "source": source}
    settings = ScoringProtocol(
        msg("The paper's window and groups: {steps}-step forecast, {source}", **span),
        msg(
            "Window {window} and {bands} bands, which the paper picked on these same test months. "
            "Its Table 2 appears to print fractions as percentages, so its figures are multiplied "
            "by 100 here.",
            window=len(train) // row.divisor,
            bands=row.bands,
        ),
        (held_out.score(HYBRID, 100 * row.hybrid), held_out.score(SSA, 100 * row.ssa)),
    )
    plain = (held_out.score(TBATS, 100 * row.tbats), held_out.score(NAIVE))
    true_forecast = msg("True {steps}-step forecast, {source}", **span)
    if options.grid == "none":
        on_validation = ScoringProtocol(
            true_forecast, msg("Nothing was picked on the test months."), plain, ScoreKind.TRUE
        )
        protocols, paths = (settings, on_validation), held_out.paths(TBATS, NAIVE)
        return Replication((), _DATA[options.adjusted], protocols, y, msg("million USD"), paths)
    picks = search.pick_both_ways(train, test, options.grid, report)
    on_test = ScoringProtocol(
        msg(
            "Picked on the test months, as in the paper (a demonstration): {steps}-step forecast, "
            "{source}",
            **span,
        ),
        msg(
            "The lowest test error in {grid}: {setting}. The published figure is multiplied by "
            "100, since the paper appears to print fractions as percentages.",
            grid=picks.grid,
            setting=picks.on_test.setting,
        ),
        (PaperScore(HYBRID, picks.on_test.test.score, 100 * row.hybrid),),
    )
    on_validation = ScoringProtocol(
        true_forecast,
        msg(
            "The same grid, picked on the end of the training span: {setting}. The test runs from "
            "{first} to {last}.",
            setting=picks.on_validation.setting,
            first=test.index[0],
            last=test.index[-1],
        ),
        (PaperScore(HYBRID, picks.on_validation.test.score), *plain),
        kind=ScoreKind.TRUE,
    )
    verdict = PaperVerdict(
        msg("Exports, with settings picked before the test"),
        on_validation.head_to_head(HYBRID, TBATS),
        on_validation.head_to_head(HYBRID, NAIVE),
    )
    earlier = msg("With window and groups picked on earlier months")
    findings = (
        msg(
            "Picking window and groups on the test months, as the paper does, gives SSA-TBATS a "
            "MAPE of {score:.2f}%. Nobody could have made that pick in advance.",
            score=on_test[HYBRID],
        ),
        joined([verdict.claim.sentence, verdict.naive.sentence]).within(earlier),
    )
    return Replication(
        findings,
        _DATA[options.adjusted],
        (on_test, on_validation, settings),
        y,
        msg("million USD"),
        {HYBRID: picks.on_validation.test.path(), **held_out.paths(TBATS, NAIVE)},
        {msg("{model}, picked on the test", model=HYBRID): picks.on_test.test.path()},
        (*picks.tables, _series_tests(y)),
        verdict,
    )


def _series_tests(y: pd.Series) -> WorkingTable:
    rows = {}
    for name, (test, statistic, rejected) in _TESTS.items():
        row = {msg("Published"): statistic, msg("Its decision"): DECISIONS[rejected]}
        try:
            found = test(y)
        except InputError as error:
            rows[name] = row | {msg("Our decision"): error.message}
        else:
            rows[name] = row | {
                msg("Ours"): found.statistic,
                msg("Our decision"): DECISIONS[found.rejected],
                msg("Meaning"): found.verdict,
            }
    about = msg("Each test's statistic, and the decision on its null hypothesis at the 5% level.")
    frame = pd.DataFrame.from_dict(rows, orient="index").rename_axis([msg("Test name")])
    return WorkingTable(
        "tests", msg("Tests on the series (the paper's Table 1)"), frame, note=about
    )


def setup(options: PaperOptions, say: Translate) -> Project:
    train, test = split(options)
    row = TABLE_2[options.horizon]
    design = presets.banded(train, Tbats(), row.divisor, row.bands)
    project = Project.of_sample(_sample_name(options))
    return set_up(project, train, test, specs(train, row), say, design)


def procedure(project: Project, options: PaperOptions, report: OnProgress) -> Procedure:
    """Pick the window and the bands on the end of the training data."""
    design = BasicSsa(partner=Tbats(), treatment=project.treatment)
    hybrid, section = search.pick_on_validation(
        project.train, project.test_length, design, options.grid, report
    )
    models: dict[Text, Spec] = {
        HYBRID: hybrid,
        SSA: hybrid.but(partner=Recurrence()),
        TBATS: Tbats(),
    }
    return Procedure(models, (section,))


PAPER = Paper(
    "SSA-TBATS",
    msg(
        "Setiawan, Fajar, Yasin and Lande (2023). Hybrid SSA-TBATS to improve forecasting accuracy "
        "on export value data in Indonesia. Growing Science."
    ),
    msg("SSA-TBATS beats TBATS alone"),
    msg(
        "SSA's components are sorted into bands of frequency, TBATS forecasts each band, and the "
        "forecasts are added. The window and the number of bands are those with the lowest error "
        "on the test months, out of nine windows and 2 to 30 bands."
    ),
    run,
    setup,
    procedure,
    sources.SETIAWAN,
)
