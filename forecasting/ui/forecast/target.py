"""The target's amount, span and direction. The last two wait in a draft until it has an amount."""

import math
from functools import partial
from typing import Any

import streamlit as st
from streamlit.delta_generator import DeltaGenerator

from forecasting.briefing.amounts import read_target
from forecasting.briefing.results import Results
from forecasting.briefing.text.track import as_typed
from forecasting.briefing.words import Words
from forecasting.core.messages import msg
from forecasting.i18n import _
from forecasting.project.briefing import Target
from forecasting.ui.common import state
from forecasting.ui.common.number_box import number_box
from forecasting.ui.common.options import choice
from forecasting.ui.forecast.settings import change

_DIRECTIONS = {False: msg("At least"), True: msg("At most")}
_DRAFT, _KEY = "forecast:target-draft", "forecast:target"


def target_boxes(
    results: Results, amount: DeltaGenerator, span: DeltaGenerator, direction: DeltaGenerator
) -> None:
    """Draw the target's amount, span and direction, each in its own place."""
    target, spans = _terms(results)
    target_amount(results, amount)

    def set_terms(**terms: Any) -> None:
        st.session_state[_DRAFT] = changed = target.but(**terms)
        if results.project.setup.target:
            change(target=changed)

    with span:
        choice(
            _("Target period"),
            spans,
            target.year or 0,
            lambda year: set_terms(year=year or None),
            "forecast:target-year",
        )
    with direction:
        choice(
            _("Met by"),
            _DIRECTIONS,
            target.at_most,
            lambda at_most: set_terms(at_most=at_most),
            "forecast:target-direction",
        )


def target_amount(results: Results, place: DeltaGenerator, key: str = _KEY, **options: Any) -> None:
    """Draw the box for the target's amount. The series of `results` need not be the open one."""
    project, words, (target, _spans) = results.project, Words.of(results.project), _terms(results)

    def set_amount(typed: Target | None) -> None:
        st.session_state[_DRAFT], current = target, state.current()
        changed = current.on(project.series).but(target=typed)
        state.replace(changed.on(current.series))

    example = words.exact(_example(results))
    hint = _("{amount} or 10%", amount=example) if words.measure.relative else example
    number_box(
        _("Target"),
        project.setup.target,
        set_amount,
        key,
        partial(read_target, project=project, terms=target),
        partial(as_typed, words=words),
        place=place,
        placeholder=f"{_('Target')}: {hint}" if options else hint,
        **options,
    )


def _terms(results: Results) -> tuple[Target, dict[int, str]]:
    """Return the target or its draft, and the names of the spans that it may have, by year."""
    setup, ahead, words = results.project.setup, results.timeline.ahead, Words.of(results.project)
    spans = {total.year or 0: str(total.year) for total in results.timeline.open_years}
    if not ahead.year:
        spans[0] = words.span_of(ahead.periods, short=True)
    target = setup.target or st.session_state.get(_DRAFT)
    if target is None or (setup.target is None and (target.year or 0) not in spans):
        target = Target(value=0, year=results.headline.year)
    spans.setdefault(target.year or 0, str(target.year or words.span_of(ahead.periods, short=True)))
    return target, spans


def _example(results: Results) -> float:
    """Return a round target a little above the headline, and within the series' cap."""
    cap = results.project.quantity.cap
    return min(float(f"{1.05 * results.headline.value:.2g}"), math.inf if cap is None else cap)
