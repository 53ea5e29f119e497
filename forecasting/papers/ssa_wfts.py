"""SSA with weighted fuzzy time series, on arrivals in Bali."""

import pandas as pd

from forecasting import presets
from forecasting.core.messages import Text, joined, msg
from forecasting.data.samples import sample
from forecasting.evaluation.metrics import mape
from forecasting.models.base import Fitted, Spec
from forecasting.models.hybrids.residual import BASE
from forecasting.papers.held_out import HeldOutForecasts, forecast_held_out, set_up
from forecasting.papers.one_step import one_step
from forecasting.papers.paper import OnProgress, Paper, PaperOptions, Translate
from forecasting.papers.results import (
    NAIVE,
    Exhibit,
    PaperScore,
    Replication,
    ScoreKind,
    ScoringProtocol,
)
from forecasting.papers.verdicts import PaperVerdict
from forecasting.project.project import Project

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
    models[REPEATS] = cheng.but(partner=cheng.partner.but(count_repeats=True))
    fits = {name: spec.fit(train) for name, spec in models.items()}
    hybrids: tuple[Text, ...] = (*HYBRIDS, REPEATS)
    stepped = {name: one_step(fits[name], test) for name in hybrids}
    one, whole = _one_step(stepped, test), _whole_year(held_out)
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
        (one, whole, _in_sample(fits, train)),
        pd.concat([train, test]),
        msg("arrivals"),
        held_out.paths(CHEN, SSA, NAIVE),
        {msg("{model}, one step", model=CHEN): stepped[CHEN]},
        (_corrections(fits, stepped, test),),
        verdict,
    )


def _one_step(stepped: dict[Text, pd.Series], test: pd.Series) -> ScoringProtocol:
    scores = (
        PaperScore(name, mape(test[path.index], path), PUBLISHED.get(name, float("nan")))
        for name, path in stepped.items()
    )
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


def _in_sample(fits: dict[Text, Fitted], train: pd.Series) -> ScoringProtocol:
    scores = []
    for name, published in PUBLISHED_IN_SAMPLE.items():
        fitted = fits[name].fitted.dropna()
        scores.append(PaperScore(name, mape(train[fitted.index], fitted), published))
    about = msg(
        "How closely each model follows the years that it learnt from. We cannot explain the "
        "small gaps for the hybrids."
    )
    return ScoringProtocol(msg("In sample, as in the paper"), about, tuple(scores), ScoreKind.CHECK)


def _corrections(
    fits: dict[Text, Fitted], stepped: dict[Text, pd.Series], test: pd.Series
) -> Exhibit:
    base = pd.Series(fits[CHEN].result.parts[BASE].predict(len(test)), index=test.index)
    columns = {msg("Actual"): test, SSA: base, msg("Residual"): test - base}
    for name, rule in zip(HYBRIDS, presets.RULES, strict=True):
        columns[rule.title()] = stepped[name] - base
    about = msg("SSA's forecast, its error, and each rule's one-step forecast of that error.")
    return Exhibit(
        msg("Month by month (the paper's Tables 2 and 9)"), about, pd.DataFrame(columns), 0
    )


def setup(_: PaperOptions, say: Translate) -> Project:
    train, test = split()
    design = presets.trend_and_three_pairs(train)
    return set_up(Project.of_sample("bali_arrivals"), train, test, specs(train), say, design)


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
)
