"""What the latest change did: separation, the remainder, a quick forecast score, and warnings."""

import numpy as np
import streamlit as st

from forecasting.project.grouping_result import GroupingResult, Validation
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


def verdicts(study: GroupingResult, previous: Validation | None = None) -> list[Verdict]:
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


def _score(check: Validation, previous: Validation | None, study: GroupingResult) -> Verdict:
    label = f"Validation {check.metric}"
    if check.failure:
        return Verdict(label, "None", check.failure)
    value = _number(check.score, check)
    if previous is not None and not previous.failure:
        value += f" (was {_number(previous.score, previous)})"
    unit = study.project.calendar.unit + "s" * (check.horizon > 1)
    detail = f"Last {check.horizon} training {unit}. Seasonal naive: {_number(check.naive, check)}"
    return Verdict(label, value, detail, check.warnings)


def _number(score: float, check: Validation) -> str:
    if score > 9999:
        return "over 9,999" + "%" * (check.metric == "MAPE")
    return f"{score:,.1f}%" if check.metric == "MAPE" else f"{score:,.2f}"


def _split_pairs(study: GroupingResult) -> list[str]:
    return [
        f"Components {pair.first} and {pair.second} are two halves of one cycle of "
        f"{describe_period(pair.frequency, len(study.history), study.project.calendar)}. "
        "Keep them together."
        for pair in study.review.split_pairs
    ]
