"""What the latest change did: separation, the remainder, a quick forecast score, and warnings."""

import numpy as np
import streamlit as st

from forecasting.evaluation.backtest import Backtest, baseline
from forecasting.project.grouping_result import GroupingResult
from forecasting.ssa.spectrum import describe_period
from forecasting.ui.common.widgets import show_messages
from forecasting.ui.decompose.markup import Verdict, cards
from forecasting.ui.decompose.session import Session

_GOOD, _FAIR = 0.15, 0.4  # the largest w-correlation between two parts
_MOST_WARNINGS = 2


def feedback(session: Session) -> None:
    study = session.study
    cards(verdicts(study, session.previous))
    warnings = _split_pairs(study)
    if len(warnings) > _MOST_WARNINGS:
        with st.expander(f"{len(warnings)} harmonic pairs are split", icon=":material/warning:"):
            show_messages(warnings)
        warnings = []
    show_messages(warnings, filter(None, [session.note]))


def verdicts(study: GroupingResult, previous: Backtest | None = None) -> list[Verdict]:
    return [_separation(study), _remainder(study), _score(study.validation, previous, study)]


def _separation(study: GroupingResult) -> Verdict:
    overlap = study.review.overlap
    names = [*(group.name for group in study.groups), "the remainder"]
    word = "Good" if overlap.strength < _GOOD else "Fair" if overlap.strength < _FAIR else "Poor"
    detail = f"Closest: {names[overlap.first]} and {names[overlap.second]}, {overlap.strength:.2f}"
    return Verdict("Separation", word, detail if overlap.strength >= 0.005 else "Nothing overlaps")


def _remainder(study: GroupingResult) -> Verdict:
    review = study.review
    if review.is_exact:
        return Verdict("Remainder", "None", "The groups hold the whole series")
    if np.isnan(review.noise_p):
        return Verdict("Remainder", "Not tested", "Too short or too flat to judge")
    chance = "p<0.001" if review.noise_p < 0.001 else f"p={review.noise_p:.3f}"
    if review.noise_p >= 0.05:
        return Verdict("Remainder", "Like noise", f"No pattern found ({chance})")
    period = describe_period(review.leftover_frequency, len(study.history), study.project.calendar)
    return Verdict("Remainder", "Has a pattern", f"Strongest: {period} ({chance})")


def _score(check: Backtest, previous: Backtest | None, study: GroupingResult) -> Verdict:
    plan = check.plan
    label = f"Validation {plan.metric.upper()}"
    if check.failure:
        return Verdict(label, "None", str(check.failure))
    value = str(plan.show(check.score))
    if previous is not None and not previous.failure:
        value += f" (was {previous.plan.show(previous.score)})"
    unit = study.project.calendar.unit + "s" * (plan.horizon > 1)
    detail = (
        f"Last {plan.horizon} training {unit}. Seasonal naive: {plan.show(baseline(plan).score)}"
    )
    return Verdict(label, value, detail, tuple(map(str, check.warnings)))


def _split_pairs(study: GroupingResult) -> list[str]:
    return [
        f"Components {pair.first} and {pair.second} are two halves of one cycle of "
        f"{describe_period(pair.frequency, len(study.history), study.project.calendar)}. "
        "Keep them together."
        for pair in study.review.split_pairs
    ]
