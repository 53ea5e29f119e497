"""SARIMA with an ELM or an MLP on its residuals, on arrivals in Bali by nationality."""

import math
from collections.abc import Iterator, Mapping

import numpy as np
import pandas as pd

from forecasting import presets
from forecasting.core.errors import InputError
from forecasting.data.samples import sample
from forecasting.evaluation.backtest import Backtest
from forecasting.evaluation.fits import fit_once
from forecasting.evaluation.metrics import rmse
from forecasting.models.base import Spec
from forecasting.models.hybrids.residual import BASE
from forecasting.models.learners.elm import Elm
from forecasting.models.learners.mlp import Mlp
from forecasting.papers.paper import Choices, Paper, Report
from forecasting.papers.results import NAIVE, Exhibit, Kind, Protocol, Replication, Score
from forecasting.papers.trials import Trials, against_naive, run_trials, set_up
from forecasting.project.dataset import Dataset
from forecasting.project.project import Project

WITH_ELM, WITH_MLP, ALONE = "SARIMA-ELM", "SARIMA-MLP", "SARIMA alone"
MODELS = (WITH_ELM, WITH_MLP, ALONE, NAIVE)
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
_TOTAL = "Bali, all nationalities"


def specs() -> dict[str, Spec]:
    return {WITH_ELM: presets.indexed_sarima(Elm()), WITH_MLP: presets.indexed_sarima(Mlp())}


def prepared(data: Dataset | None) -> tuple[pd.DataFrame, str]:
    """The series over the paper's span, and what to say about them."""
    if data is None:
        return sample("bali_arrivals").reindex(_MONTHS).set_axis([_TOTAL], axis=1), (
            "The ten nationalities do not come with Eigencast. Without that file, the method runs "
            "on Bali's total arrivals over the paper's span, which the paper does not report."
        )
    advice = "Give monthly arrivals for 2004-2017, with a column for each nationality."
    if data.index.freqstr != "M":
        raise InputError(f"The data is not monthly. {advice}")
    table = data.table.reindex(_MONTHS)
    # A whole year of zeros is a year that was not recorded.
    blank = table.eq(0).groupby(_MONTHS.year).transform("all")
    table = table.mask(blank)
    usable = (table.iloc[:-_TEST].count() >= _FEWEST) & table.iloc[-_TEST:].gt(0).all()
    if not usable.any():
        raise InputError(
            f"No series has {_FEWEST} months before 2016 and arrivals in every month of "
            f"2016-2017. {advice}"
        )
    if usable.sum() > _MOST_SERIES:
        raise InputError(f"The file has {usable.sum()} series. Keep at most {_MOST_SERIES}.")
    notes = ["Your file stands in for the paper's, which came from Bali's tourism office."]
    for name in table.columns[blank.any() & usable]:
        years = ", ".join(map(str, _MONTHS.year[blank[name]].unique()))
        notes.append(f"{name} is zero throughout {years}, which was treated as a gap and filled.")
    if not usable.all():
        notes.append(f"Left out for too few values: {', '.join(table.columns[~usable])}.")
    return table.loc[:, usable], " ".join(notes)


def forecast_all(y: pd.Series) -> Trials:
    """Both hybrids, and the very SARIMA inside them, so that any gap is the network's doing."""
    train, test = y.iloc[:-_TEST], y.iloc[-_TEST:]
    trials = run_trials(specs(), train, test, lambda *_: None)
    alone = trials.backtests[WITH_ELM]
    if not alone.failure:
        fitted = fit_once(alone.spec, train)
        path = fitted.bounded(fitted.prepared.back(fitted.result.parts[BASE].predict(_TEST)))
        alone = Backtest(trials.plan, alone.spec, path[None])
    return Trials(trials.plan, trials.backtests | {ALONE: alone})


def run(choices: Choices, report: Report) -> Replication:
    table, about_data = prepared(choices.nationalities)
    trials = {}
    for done, name in enumerate(table.columns):
        report(f"Fitting {name}", done / table.shape[1])
        trials[name] = forecast_all(table[name])
    errors = pd.DataFrame(
        {model: {name: t.score(model).reproduced for name, t in trials.items()} for model in MODELS}
    )
    means, first = _means(errors, trials), table.columns[0]
    subject = "SARIMA-ELM" if len(errors) == 1 else "On average, SARIMA-ELM"
    findings = (
        duel(errors, WITH_ELM, WITH_MLP),
        duel(errors, WITH_ELM, ALONE),
        duel(errors, WITH_MLP, ALONE),
        against_naive(subject, means[WITH_ELM], means[NAIVE]),
    )
    return Replication(
        findings,
        about_data,
        (means,),
        table[first],
        f"arrivals: {first}",
        trials[first].paths(*MODELS),
        tables=tuple(_tables(errors, trials)),
    )


def _means(errors: pd.DataFrame, trials: Mapping[str, Trials]) -> Protocol:
    same_ten = sorted(errors.index.str.strip().str.casefold()) == sorted(PUBLISHED.index)
    published = PUBLISHED.mean() if same_ten else pd.Series(dtype=float)
    scores = []
    for model in MODELS:
        failures = (f"{n}: {why}" for n, t in trials.items() if (why := t.score(model).failure))
        mean = float(errors[model].mean(skipna=False))
        scores.append(Score(model, mean, published.get(model, math.nan), " ".join(failures)))
    scope = errors.index[0] if len(errors) == 1 else f"mean of {len(errors)} series"
    low, high = PUBLISHED.min(axis=None), PUBLISHED.max(axis=None)
    return Protocol(
        f"True 24-step forecast, as in the paper: {scope}",
        f"2016-2017, from December 2015. The paper's MAPEs run from {low:,.0f} to {high:,.0f}: "
        "too large to be errors on arrivals, so only their order can be checked. SARIMA alone is "
        "the hybrids' own, with the seasonal index and no network.",
        tuple(scores),
        kind=Kind.TRUE,
    )


def duel(errors: pd.DataFrame, one: str, other: str) -> str:
    """Whether `one` beats `other`, by Wilcoxon's signed-rank test where there are enough series."""
    pairs = errors[[one, other]].dropna()
    if pairs.empty:
        return f"{one} and {other} could not be compared."
    gaps, (mine, theirs) = pairs[one] - pairs[other], pairs.mean()
    if len(pairs) == 1:
        verb = "is ahead of" if mine < theirs else "is not ahead of"
        return f"On this one series, {one} ({mine:.2f}%) {verb} {other} ({theirs:.2f}%)."
    tally = (
        f"{one} beats {other} on {(gaps < 0).sum()} of {len(gaps)} series "
        f"(mean MAPE {mine:.2f}% against {theirs:.2f}%)"
    )
    if np.count_nonzero(gaps) < 6:  # with fewer, no outcome can reach 5%
        return f"{tally}: too few to tell."
    from scipy.stats import wilcoxon

    p_value = wilcoxon(gaps).pvalue
    verdict = "a real difference" if p_value < 0.05 else "no more than chance could give"
    return f"{tally}: {verdict} (p = {p_value:.2g})."


def _tables(errors: pd.DataFrame, trials: Mapping[str, Trials]) -> Iterator[Exhibit]:
    published = PUBLISHED.reindex(errors.index.str.strip().str.casefold()).set_axis(errors.index)
    beside = errors.join(published.dropna(axis=1, how="all").add_prefix("Published "))
    yield Exhibit("MAPE of each series", "In percent. Lower is better.", beside)
    roots = {
        name: {model: rmse(each.test, path) for model, path in each.paths(*MODELS).items()}
        for name, each in trials.items()
    }
    yield Exhibit("RMSE of each series", "In arrivals. Lower is better.", pd.DataFrame(roots).T, 0)


def setup(choices: Choices) -> Project:
    table, data = prepared(choices.nationalities)[0], choices.nationalities
    project = (
        Project.of(Dataset.of(table, data.name)) if data else Project.of_sample("bali_arrivals")
    )
    y = table.iloc[:, 0]
    project = set_up(project, y.iloc[:-_TEST], y.iloc[-_TEST:], specs())
    keys = (*project.compared, "sarima")
    return project.but(compared=keys, many_models=keys)


PAPER = Paper(
    "SARIMA-ELM and MLP",
    "Waciko and Ismail (2020): SARIMA-ELM against SARIMA-MLP. International Journal of Statistics "
    "and Applied Mathematics 5(2)",
    "Each nationality's arrivals are divided by a seasonal index and fitted by SARIMA. A network, "
    "either an extreme learning machine or a multilayer perceptron, forecasts the residuals. The "
    "sum is multiplied by the index again. The paper has ELM ahead for all ten nationalities, and "
    "does not report SARIMA alone.",
    run,
    setup,
)
