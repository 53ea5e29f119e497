"""SSA with weighted fuzzy time series, on arrivals in Bali."""

import pandas as pd

from forecasting import presets
from forecasting.core.messages import Message, Text, joined, msg
from forecasting.data.samples import sample
from forecasting.models.base import Spec
from forecasting.papers.held_out import HeldOutForecasts, forecast_held_out, set_up
from forecasting.papers.paper import OnProgress, Paper, PaperOptions, Procedure, Translate
from forecasting.papers.results import (
    NAIVE,
    PaperScore,
    Replication,
    ScoreKind,
    ScoringProtocol,
)
from forecasting.papers.verdicts import PaperVerdict
from forecasting.project.project import Project
from forecasting.studies import sources
from forecasting.studies.corrections import CORRECTED, corrections_section
from forecasting.studies.experiment import Experiment
from forecasting.studies.scores import IN_SAMPLE, MAPE
from forecasting.studies.working import WorkingTable

SSA, JOINT = "SSA", msg("SSA, one recurrence for 1-7")
CHEN, YU, CHENG, LEE = HYBRIDS = tuple(f"SSA-WFTS {rule.title()}" for rule in presets.RULES)
REPEATS = msg("{model}, repeats weighted", model=CHENG)
# The paper's Table 12.
PUBLISHED: dict[Text, float] = {SSA: 14.515, CHEN: 9.029, YU: 9.067, CHENG: 9.125, LEE: 9.082}
PUBLISHED_IN_SAMPLE = {SSA: 5.156, CHEN: 5.154, YU: 5.139, CHENG: 4.762, LEE: 5.057}


def split() -> tuple[pd.Series, pd.Series]:
    y = sample("bali_arrivals")["arrivals"]
    return y.loc["2009":"2018"], y.loc["2019":"2019"]


def specs(train: pd.Series) -> dict[Text, Spec]:
    hybrids: dict[Text, Spec] = {
        n: presets.ssa_wfts(train, r) for n, r in zip(HYBRIDS, presets.RULES, strict=True)
    }
    return {**hybrids, SSA: presets.trend_and_three_pairs(train)}


def run(_: PaperOptions, report: OnProgress) -> Replication:
    train, test = split()
    models, cheng = specs(train), presets.ssa_wfts(train, "cheng")
    held_out = forecast_held_out(models | {JOINT: models[SSA].but(joint=True)}, train, test, report)
    working = _working(models[CHEN])
    weighted = _working(cheng.but(partner=cheng.partner.but(count_repeats=True)))
    stepped = _scores(working, CORRECTED) | {REPEATS: _scores(weighted, CORRECTED)[CHENG]}
    one, whole = _one_step(stepped), _whole_year(held_out)
    verdict = PaperVerdict(
        msg("The paper's data, as a true forecast"),
        whole.head_to_head(CHEN, SSA),
        whole.head_to_head(CHEN, NAIVE),
    )
    findings = (
        msg(
            "Scored the paper's way, the best hybrid has a MAPE of {score:.2f}%. The paper ranks "
            "that above plain SSA, but the two sat different tests: only the hybrids are told "
            "each month's actual error.",
            score=min(one[name] for name in HYBRIDS),
        ),
        joined([verdict.claim.sentence, verdict.naive.sentence]).within(whole.name),
    )
    return Replication(
        findings,
        msg("The same data as the paper's: 2009-2018 to train, and 2019 to test."),
        (one, whole, _in_sample(_scores(working, IN_SAMPLE))),
        pd.concat([train, test]),
        msg("arrivals"),
        held_out.paths(CHEN, SSA, NAIVE),
        {msg("{model}, one step", model=CHEN): working["hybrid_one_step"].frame["Chen"].dropna()},
        (working["defuzzified_test"],),
        verdict,
    )


def _working(hybrid: Spec) -> dict[str, WorkingTable]:
    """Return the tables of a study that set the four rules beside plain SSA, by key."""
    train, test = split()
    y, steps = pd.concat([train, test]), len(test)
    (section,) = corrections_section(
        Experiment.of(y, {CHEN: hybrid}, steps, steps, msg("arrivals"))
    )
    return {table.key: table for table in section.tables}


def _scores(working: dict[str, WorkingTable], scoring: Message) -> dict[Text, float]:
    """Return one kind of MAPE from `_working`, under the paper's names for the models."""
    names = {rule.title(): name for rule, name in zip(presets.RULES, HYBRIDS, strict=True)}
    scores = working["hybrid_scores"].frame[MAPE].items()
    return {names.get(model, SSA): score for (kind, model), score in scores if kind == scoring}


def _one_step(stepped: dict[Text, float]) -> ScoringProtocol:
    scores = (PaperScore(n, score, PUBLISHED.get(n, float("nan"))) for n, score in stepped.items())
    return ScoringProtocol(
        msg("One step ahead, as in the paper"),
        msg(
            "February to December, each month corrected by the actual error of the month before. "
            "We cannot explain the gap for Chen. The paper's abstract has 9.028 for Lee. Its text "
            "weights Cheng's repeats, and its tables do not."
        ),
        tuple(scores),
    )


def _whole_year(held_out: HeldOutForecasts) -> ScoringProtocol:
    others: tuple[Text, ...] = (JOINT, *HYBRIDS, NAIVE)
    return ScoringProtocol(
        msg("True 12-step forecast"),
        msg(
            "All of 2019, from December 2018. The last residual falls in a state with no rule, so "
            "the hybrids add about that much to every month."
        ),
        (held_out.score(SSA, PUBLISHED[SSA]), *map(held_out.score, others)),
        kind=ScoreKind.TRUE,
    )


def _in_sample(ours: dict[Text, float]) -> ScoringProtocol:
    scores = (PaperScore(name, ours[name], theirs) for name, theirs in PUBLISHED_IN_SAMPLE.items())
    about = msg(
        "How closely each model follows the years that it learnt from. We cannot explain the "
        "small gaps for the hybrids."
    )
    return ScoringProtocol(msg("In sample, as in the paper"), about, tuple(scores), ScoreKind.CHECK)


def setup(_: PaperOptions, say: Translate) -> Project:
    train, test = split()
    design = presets.trend_and_three_pairs(train)
    return set_up(Project.of_sample("bali_arrivals"), train, test, specs(train), say, design)


def procedure(project: Project, options: PaperOptions, report: OnProgress) -> Procedure:
    """Study the hybrid with Chen's rule. Its working sets the other three rules beside that."""
    models = specs(project.train)
    return Procedure({name: models[name] for name in (CHEN, SSA)})


PAPER = Paper(
    "SSA-WFTS",
    msg(
        "Clarissa, Sulandari and Respatiwan. Peramalan jumlah kedatangan wisatawan mancanegara ke "
        "Bali menggunakan metode hibrida SSA-WFTS. Universitas Sebelas Maret (in Indonesian)."
    ),
    msg("Fuzzy rules improve on plain SSA"),
    msg(
        "SSA with a window of 59 keeps the trend and three pairs, and continues each by its own "
        "recurrence. What it misses is cut into 60 fuzzy states. The rules of Chen, Yu, Cheng or "
        "Lee forecast the next miss from the last one, and that is added to SSA's forecast."
    ),
    run,
    setup,
    procedure,
    sources.CLARISSA,
)
