"""What a residual hybrid's partner adds to its base model.

For a fuzzy partner this gives all four rules, and the one-step protocol of Clarissa et al.
"""

from collections.abc import Iterator

import numpy as np
import pandas as pd

from forecasting.catalogue import title_of
from forecasting.core.messages import Text, msg
from forecasting.data.series import Array, future_index
from forecasting.models.base import Fitted, padded
from forecasting.models.hybrids.residual import BASE, RESIDUALS, ResidualHybrid
from forecasting.models.wfts import FuzzyRules
from forecasting.studies.experiment import Experiment
from forecasting.studies.methods.fuzzy import four_rules
from forecasting.studies.scores import IN_SAMPLE, MULTI_STEP, beside_actuals, scores_of
from forecasting.studies.working import (
    LONG_TABLE,
    USUAL_TABLE,
    Item,
    WorkingSection,
    WorkingTable,
    by_period,
    in_unit,
)

CORRECTED = msg("One-step correction")


def corrected_one_step(
    hybrid: Fitted, actual: pd.Series, rules: FuzzyRules | None = None
) -> pd.Series:
    """Return the base's multi-step forecast, with each period corrected from the last residual.

    Args:
        hybrid: A fitted residual hybrid with a fuzzy partner.
        actual: The values that follow its training data. The first gets no forecast.
        rules: The rules to use, if not the partner's own.
    """
    rules = rules or hybrid.result.parts[RESIDUALS].detail
    corrections = _next_residuals(hybrid, _test_residuals(hybrid, actual), rules)
    return _with_base(hybrid, corrections)


def corrections_section(experiment: Experiment) -> Iterator[WorkingSection]:
    """Yield the scores of a residual hybrid beside those of its base. Others have no section."""
    spec = experiment.spec
    if isinstance(spec, ResidualHybrid) and not experiment.multi_step[experiment.name].failure:
        alone = msg("{model} alone", model=title_of(spec.base))
        yield WorkingSection(msg("What the partner adds"), tuple(_tables(experiment, alone)))


def _tables(experiment: Experiment, alone: Text) -> Iterator[Item]:
    hybrid, steps = experiment.fitted, experiment.plan.horizon
    partner, unit = hybrid.result.parts[RESIDUALS], in_unit(experiment.unit)
    past: dict[Text, pd.Series] = {alone: _in_sample(hybrid, 0.0)}
    ahead: dict[Text, pd.Series] = {alone: _with_base(hybrid, np.zeros(steps))}
    by_rule = four_rules(partner.detail) if isinstance(partner.detail, FuzzyRules) else {}
    for author, rules in by_rule.items():
        learnt, back = partner.prepared.history.values, partner.prepared.back
        fitted = back(rules.next_values(learnt[:-1]), 1 - len(learnt))
        past[author] = _in_sample(hybrid, padded(fitted, len(hybrid.prepared.history)))
        ahead[author] = _with_base(hybrid, back(rules.path(learnt[-1], steps)))
    if not by_rule:
        past[experiment.name], ahead[experiment.name] = hybrid.fitted, hybrid.forecast(steps)
    tables = {IN_SAMPLE: beside_actuals(experiment, past)}
    yield WorkingTable(
        "hybrid_in_sample",
        msg("In-sample values with and without the partner"),
        tables[IN_SAMPLE],
        msg("In the training data, each rule's value was added to that of the base model."),
        unit,
        printed_rows=USUAL_TABLE if by_rule else 0,
    )
    if by_rule and steps > 1:
        yield _defuzzified(experiment, by_rule)
        stepped = {a: corrected_one_step(hybrid, experiment.test, r) for a, r in by_rule.items()}
        tables[CORRECTED] = beside_actuals(experiment, stepped)
        yield WorkingTable(
            "hybrid_one_step",
            msg("The test span, with one-step corrections"),
            tables[CORRECTED],
            msg("These corrections were added to the base model's multi-step forecast."),
            unit,
            LONG_TABLE,
        )
    tables[MULTI_STEP] = beside_actuals(experiment, ahead)
    yield WorkingTable(
        "hybrid_multi_step",
        msg("Multi-step forecasts with and without the partner"),
        tables[MULTI_STEP],
        msg("In a multi-step forecast, the partner knows none of the test span's residuals."),
        unit,
        LONG_TABLE,
    )
    plan = experiment.plan
    without, with_partner = (
        plan.show(plan.scores(path.to_numpy()[None])[plan.metric])
        for path in (ahead[alone], hybrid.forecast(steps))
    )
    warning = msg(
        "A one-step correction is told the actual value of the period before, so its score cannot "
        "be set against a multi-step one."
    )
    yield WorkingTable(
        "hybrid_scores",
        msg("Scores with and without the partner"),
        scores_of(tables),
        msg(
            "The multi-step {metric} is {without} for the base model alone, and {with_partner} "
            "with its partner.",
            metric=plan.metric.upper(),
            without=without,
            with_partner=with_partner,
        ),
        warning if CORRECTED in tables else "",
        LONG_TABLE,
    )


def _defuzzified(experiment: Experiment, by_rule: dict[Text, FuzzyRules]) -> WorkingTable:
    hybrid = experiment.fitted
    residuals = _test_residuals(hybrid, experiment.test)
    columns: dict[Text, object] = {msg("Residual"): residuals}
    columns |= {name: _next_residuals(hybrid, residuals, rules) for name, rules in by_rule.items()}
    return WorkingTable(
        "defuzzified_test",
        msg("Defuzzified values in the test span"),
        by_period(columns, experiment.test.index),
        msg(
            "In the test span, each rule forecast the base model's residual from the actual "
            "residual of the period before."
        ),
        in_unit(hybrid.prepared.unit(experiment.unit)),
        LONG_TABLE,
    )


def _test_residuals(hybrid: Fitted, actual: pd.Series) -> Array:
    with np.errstate(invalid="ignore", divide="ignore"):
        seen = hybrid.prepared.forward(actual.to_numpy())
    return seen - hybrid.result.parts[BASE].predict(len(actual))


def _next_residuals(hybrid: Fitted, residuals: Array, rules: FuzzyRules) -> Array:
    """Return the forecast of each residual from the one before, or NaN if that is unknown."""
    prepared = hybrid.result.parts[RESIDUALS].prepared
    before = prepared.forward(residuals[:-1])
    following = np.where(np.isfinite(before), rules.next_values(before), np.nan)
    return padded(prepared.back(following, 1), len(residuals))


def _with_base(hybrid: Fitted, corrections: Array) -> pd.Series:
    """Return the base's forecast plus some corrections, in the series' own units."""
    steps = len(corrections)
    values = hybrid.prepared.back(hybrid.result.parts[BASE].predict(steps) + corrections)
    return pd.Series(hybrid.bounded(values), future_index(hybrid.y.index, steps))


def _in_sample(hybrid: Fitted, corrections: Array | float) -> pd.Series:
    values = hybrid.result.parts[BASE].fitted + corrections
    return pd.Series(
        padded(hybrid.prepared.back(values, -len(values)), len(hybrid.y)), hybrid.y.index
    )
