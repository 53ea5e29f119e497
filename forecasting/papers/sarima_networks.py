"""SARIMA with an ELM or an MLP on its residuals, on arrivals in Bali by nationality."""

import math
from collections.abc import Iterator, Mapping

import numpy as np
import pandas as pd

from forecasting import presets
from forecasting.core.errors import InputError
from forecasting.core.messages import Message, Text, joined, msg
from forecasting.data.samples import sample
from forecasting.evaluation.backtest import Backtest
from forecasting.evaluation.fits import fit_once
from forecasting.evaluation.significance import LEVEL, Standing
from forecasting.models.base import Spec
from forecasting.models.hybrids.residual import BASE
from forecasting.models.learners.elm import Elm
from forecasting.models.learners.mlp import Mlp
from forecasting.papers.held_out import HeldOutForecasts, forecast_held_out, set_up
from forecasting.papers.paper import OnProgress, Paper, PaperOptions, Procedure, Translate
from forecasting.papers.results import (
    NAIVE,
    PaperScore,
    Replication,
    ScoreKind,
    ScoringProtocol,
)
from forecasting.papers.verdicts import HeadToHead, PaperVerdict, tally
from forecasting.project.dataset import Dataset
from forecasting.project.project import Project
from forecasting.studies import sources
from forecasting.studies.working import WorkingTable

WITH_ELM, WITH_MLP, ALONE = "SARIMA-ELM", "SARIMA-MLP", msg("SARIMA alone")
MODELS: tuple[Text, ...] = (WITH_ELM, WITH_MLP, ALONE, NAIVE)
# The MAPEs of the paper's Table 1.
PUBLISHED = pd.DataFrame(
    {
        "china": (1343.391, 1369.658),
        "australia": (1273.512, 1274.148),
        "japan": (72.703, 75.533),
        "india": (116.661, 126.508),
        "usa": (59.295, 81.788),
        "uk": (30.760, 38.122),
        "canada": (53.659, 56.214),
        "south africa": (290.335, 311.011),
        "malaysia": (154.100, 154.461),
        "taiwan": (345.509, 346.460),
    },
    index=[WITH_ELM, WITH_MLP],
).T
_MONTHS = pd.period_range("2004-01", "2017-12", freq="M", name="date")
_TEST, _FEWEST, _MOST_SERIES = 24, 48, 30
_TOTAL = msg("Bali, all nationalities")


def specs() -> dict[Text, Spec]:
    return {WITH_ELM: presets.indexed_sarima(Elm()), WITH_MLP: presets.indexed_sarima(Mlp())}


def prepared(data: Dataset | None) -> tuple[pd.DataFrame, Message]:
    """Return the usable series over the paper's span, with a note on them."""
    if data is None:
        return sample("bali_arrivals").reindex(_MONTHS).set_axis([_TOTAL], axis=1), msg(
            "The ten nationalities do not come with Eigencast. Without that file, the method runs "
            "on Bali's total arrivals over the paper's span, which the paper does not report."
        )
    advice = msg("Give monthly arrivals for 2004-2017, with a column for each nationality.")
    if data.index.freqstr != "M":
        raise InputError("The data is not monthly. {advice}", advice=advice)
    table = data.table.reindex(_MONTHS)
    # A whole year of zeros is a year that was not recorded.
    blank = table.eq(0).groupby(_MONTHS.year).transform("all")
    table = table.mask(blank)
    usable = (table.iloc[:-_TEST].count() >= _FEWEST) & table.iloc[-_TEST:].gt(0).all()
    if not usable.any():
        raise InputError(
            "No series has {fewest} months before 2016 and arrivals in every month of 2016-2017. "
            "{advice}",
            fewest=_FEWEST,
            advice=advice,
        )
    if usable.sum() > _MOST_SERIES:
        raise InputError(
            "The file has {count} series. Keep at most {most}.",
            count=usable.sum(),
            most=_MOST_SERIES,
        )
    notes = [msg("Your file stands in for the paper's, which came from Bali's tourism office.")]
    for name in table.columns[blank.any() & usable]:
        years = _MONTHS.year[blank[name]].unique().tolist()
        notes.append(
            msg(
                "{name} is zero throughout {years}, which was treated as a gap and filled.",
                name=name,
                years=years,
            )
        )
    if not usable.all():
        left_out = table.columns[~usable].tolist()
        notes.append(msg("Left out for too few values: {names}.", names=left_out))
    return table.loc[:, usable], joined(notes)


def forecast_all(y: pd.Series) -> HeldOutForecasts:
    """Forecast with both hybrids, and with the SARIMA inside them, which isolates the network."""
    train, test = y.iloc[:-_TEST], y.iloc[-_TEST:]
    held_out = forecast_held_out(specs(), train, test, lambda *_: None)
    alone = held_out.backtests[WITH_ELM]
    if not alone.failure:
        fitted = fit_once(alone.spec, train)
        path = fitted.bounded(fitted.prepared.back(fitted.result.parts[BASE].predict(_TEST)))
        alone = Backtest(held_out.plan, alone.spec, path[None])
    return HeldOutForecasts(held_out.plan, held_out.backtests | {ALONE: alone})


def run(options: PaperOptions, report: OnProgress) -> Replication:
    table, about_data = prepared(options.nationalities)
    held_out = {}
    for done, name in enumerate(table.columns):
        report(msg("Fitting {name}", name=name), done / table.shape[1])
        held_out[name] = forecast_all(table[name])
    errors, first = _scores(held_out, "mape"), table.columns[0]
    scope = first if len(errors) == 1 else msg("mean of {count} series", count=len(errors))
    means = _means(errors, held_out, scope)
    verdict = PaperVerdict(
        msg("{scope!c}, 2016-2017", scope=scope),
        means.head_to_head(WITH_ELM, WITH_MLP),
        means.head_to_head(WITH_ELM, NAIVE),
    )
    findings = (
        compare_across_series(errors, WITH_ELM, WITH_MLP),
        compare_across_series(errors, WITH_ELM, ALONE),
        compare_across_series(errors, WITH_MLP, ALONE),
        verdict.naive.sentence,
    )
    return Replication(
        findings,
        about_data,
        (means,),
        table[first],
        msg("arrivals: {series}", series=first),
        held_out[first].paths(*MODELS),
        tables=tuple(_tables(errors, held_out)),
        verdict=verdict,
    )


def _published(series: pd.Index) -> pd.DataFrame:
    """Return the paper's MAPEs for our series, with NaN where it has no such nationality."""
    return PUBLISHED.reindex([_nationality(name) for name in series]).set_axis(series)


def _nationality(series: Text) -> str:
    return str(series).strip().casefold()


def _means(
    errors: pd.DataFrame, held_out: Mapping[Text, HeldOutForecasts], scope: Text
) -> ScoringProtocol:
    same_ten = sorted(map(_nationality, errors.index)) == sorted(PUBLISHED.index)
    published = PUBLISHED.mean() if same_ten else pd.Series(dtype=float)
    scores = []
    for model in MODELS:
        failures = [why.within(n) for n, t in held_out.items() if (why := t.score(model).failure)]
        failure = joined(failures) if failures else None
        mean = float(errors[model].mean(skipna=False))
        scores.append(PaperScore(model, mean, published.get(model, math.nan), failure))
    return ScoringProtocol(
        msg("True 24-step forecast, as in the paper: {scope}", scope=scope),
        msg(
            "2016-2017, from December 2015. The paper's MAPEs run from {low:,.0f} to {high:,.0f}: "
            "too large to be errors on arrivals, so only their order can be checked. SARIMA alone "
            "is the hybrids' own, with the seasonal index and no network.",
            low=PUBLISHED.min(axis=None),
            high=PUBLISHED.max(axis=None),
        ),
        tuple(scores),
        kind=ScoreKind.TRUE,
    )


def compare_across_series(errors: pd.DataFrame, one: Text, other: Text) -> Message:
    """Say whether `one` beats `other`, with Wilcoxon's test where there are enough series."""
    pairs = errors[[one, other]].dropna()
    contest = HeadToHead(one, pairs[one].mean(), other, pairs[other].mean())
    if len(pairs) < 2:
        return contest.sentence
    counts = msg(
        "Wins, ties and losses of {count} series: {wins}, {ties} and {losses}.",
        count=len(pairs),
        **tally(pairs[one], pairs[other]),
    )
    chance = _wilcoxon_verdict(pairs[one] - pairs[other], contest.standing)
    return joined([contest.sentence.within(msg("On average")), counts, chance])


def _wilcoxon_verdict(gaps: pd.Series, standing: Standing) -> Message:
    if np.count_nonzero(gaps) < 6:  # with fewer, no outcome can reach 5%
        return msg("These are too few to tell a real difference from chance.")
    from scipy.stats import wilcoxon

    p_value = wilcoxon(gaps).pvalue
    if p_value >= LEVEL:
        return msg("The gap is no more than chance could give (p = {p:.2g}).", p=p_value)
    if standing is Standing.TIED:
        return msg("The gap is consistent (p = {p:.2g}), but very small.", p=p_value)
    return msg("That is a real difference (p = {p:.2g}).", p=p_value)


def _scores(held_out: Mapping[Text, HeldOutForecasts], metric: str) -> pd.DataFrame:
    """Return one score, with a row for each series and a column for each model."""
    rows = [
        [each.backtests[model].scores[metric] for model in MODELS] for each in held_out.values()
    ]
    return pd.DataFrame(
        rows, index=pd.Index(list(held_out), name=msg("Series")), columns=list(MODELS)
    )


def _tables(
    errors: pd.DataFrame, held_out: Mapping[Text, HeldOutForecasts]
) -> Iterator[WorkingTable]:
    published = _published(errors.index).dropna(axis=1, how="all")
    beside = errors.join(published.rename(columns=lambda m: msg("Published {model}", model=m)))
    caption, note = msg("MAPE of each series"), msg("In percent. Lower is better.")
    yield WorkingTable("mape", caption, beside, note=note)
    caption, note = msg("RMSE of each series"), msg("In arrivals. Lower is better.")
    yield WorkingTable("rmse", caption, _scores(held_out, "rmse"), note=note)


def setup(options: PaperOptions, say: Translate) -> Project:
    table, data = prepared(options.nationalities)[0], options.nationalities
    project = (
        Project.of(Dataset.of(table, data.name)) if data else Project.of_sample("bali_arrivals")
    )
    y = table.iloc[:, 0]
    project = set_up(project, y.iloc[:-_TEST], y.iloc[-_TEST:], specs(), say)
    keys = (*project.compared, "sarima")
    return project.but(compared=keys, many_models=keys)


def procedure(project: Project, options: PaperOptions, report: OnProgress) -> Procedure:
    return Procedure(specs())


PAPER = Paper(
    msg("SARIMA-ELM and MLP"),
    msg(
        "Waciko and Ismail (2020). SARIMA-ELM hybrid model versus SARIMA-MLP hybrid model. "
        "International Journal of Statistics and Applied Mathematics 5(2), 1-8."
    ),
    msg("SARIMA-ELM beats SARIMA-MLP"),
    msg(
        "Each nationality's arrivals are divided by a seasonal index and fitted by SARIMA. A "
        "network, either an extreme learning machine or a multilayer perceptron, forecasts the "
        "residuals. The sum is multiplied by the index again. The paper has ELM ahead for all ten "
        "nationalities, and does not report SARIMA alone."
    ),
    run,
    setup,
    procedure,
    sources.WACIKO,
)
