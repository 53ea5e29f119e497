"""Fuzzy time series, from intervals to the four weightings."""

import numpy as np
import pandas as pd
import streamlit as st

from forecasting.charts.lessons.fuzzy import state_name, states_figure, weights_figure
from forecasting.charts.lessons.ssa import short
from forecasting.core.messages import msg
from forecasting.data.series import Array
from forecasting.i18n import _
from forecasting.models.wfts import FuzzyRules, Wfts
from forecasting.presets import RULES, trend_and_three_pairs
from forecasting.ui.learn.lesson import Lesson, bali, chart, stage

_MONTHS = 24


def misses() -> Array:
    """What SSA leaves of Bali's arrivals in 2009 and 2010, in whole thousands."""
    train = bali(2009, 2018)
    residuals = train - trend_and_three_pairs(train).fit(train).fitted
    return (residuals.to_numpy()[:_MONTHS] / 1000).round()


def learn(values: Array, intervals: int, **settings: object) -> FuzzyRules:
    """The rules over a universe with round ends."""
    universe = (10 * np.ceil(values.min() / 10) - 10, 10 * np.floor(values.max() / 10) + 10)
    return Wfts.build(intervals=intervals, universe=universe, **settings).learn(values)


def weights_by_move(rules: FuzzyRules, state: int) -> Array:
    """A weight for every move out of a state. Chen's rule gives a repeated move none."""
    moves, weights = rules.followers.get(state, [state]), rules.weighted(state)[1]
    if len(weights) == len(moves):
        return weights
    spread = np.zeros(len(moves))
    spread[[moves.index(follower) for follower in dict.fromkeys(moves)]] = weights
    return spread


def draw() -> None:
    step = stage(
        [_("① Intervals"), _("② States"), _("③ Rule groups"), _("④ Weightings")], "fuzzy:stage"
    )
    values = misses()
    left, right = st.columns(2)
    intervals = left.slider(_("Intervals"), 3, 10, 5, key="fuzzy:intervals")
    rules = learn(values, intervals)
    if step < 2:
        (_intervals, _states)[step](values, rules)
        return
    month = right.slider(_("Forecast from month"), 1, _MONTHS, _MONTHS, key="fuzzy:month")
    (_groups, _weightings)[step - 2](values, rules, values[month - 1])


def _intervals(values: Array, rules: FuzzyRules) -> None:
    st.markdown(
        _(
            "These are two years of SSA's misses on arrivals in Bali. Cut their range, {low} to "
            "{high}, into **{count} equal intervals**, each with a name and a midpoint.",
            low=short(rules.edges[0], 0),
            high=short(rules.edges[-1], 0),
            count=len(rules.midpoints),
        )
    )
    middles = [f"{state_name(state)} {short(m)}" for state, m in enumerate(rules.midpoints)]
    chart(
        states_figure(values, rules),
        _("Each strip is an interval. Midpoints: {midpoints}.", midpoints=middles),
    )


def _states(values: Array, rules: FuzzyRules) -> None:
    opening = " → ".join(state_name(rules.state_of(value)) for value in values[:6])
    st.markdown(
        _(
            "Forget each number and keep only its interval, now called a **state**. "
            "The series becomes a chain: **{states} → …**",
            states=opening,
        )
    )
    chart(states_figure(values, rules, labelled=True), _("Each point takes the name of its strip."))


def _groups(values: Array, rules: FuzzyRules, present: float) -> None:
    state = rules.state_of(present)
    st.markdown(
        _(
            "For each state, list what came next, in order of time: its **rule group**. "
            "The chosen month stands at {value}, which is **{state}**.",
            value=short(present, 0),
            state=state_name(state),
        )
    )
    left, right = st.columns([2, 1])
    with left:
        chart(
            states_figure(values, rules, labelled=True, leaving=state),
            _("The arrows are all the moves out of {state}.", state=state_name(state)),
        )
    lines = []
    for other in reversed(range(len(rules.midpoints))):
        followers = ", ".join(map(state_name, rules.followers.get(other, []))) or _("no rule")
        line = f"{state_name(other)} → {followers}"
        lines.append(f":orange-background[**{line}**]" if other == state else line)
    right.markdown("\n\n".join(lines))


def _weightings(values: Array, rules: FuzzyRules, present: float) -> None:
    state = rules.state_of(present)
    followers = rules.followers.get(state, [state])
    middles = [
        _("{state} is {value}", state=state_name(s), value=short(rules.midpoints[s]))
        for s in sorted({*followers})
    ]
    st.markdown(
        _(
            "From {value}, in **{state}**, the forecast is a **weighted mean of the followers' "
            "midpoints** ({midpoints}). The methods differ in the weights.",
            value=short(present, 0),
            state=state_name(state),
            midpoints=middles,
        )
    )
    left, right = st.columns(2)
    with right:
        table = st.container()
        first, second = st.columns(2)
        alpha = first.slider(_("Cheng's alpha"), 0.0, 1.0, 0.9, 0.1, "%.1f", key="fuzzy:alpha")
        c = second.slider(_("Lee's c"), 1.0, 3.0, 1.1, 0.1, "%.1f", key="fuzzy:c")
    learnt = {r: learn(values, len(rules.midpoints), rule=r, alpha=alpha, c=c) for r in RULES}
    with left:
        weights = {rule.title(): weights_by_move(each, state) for rule, each in learnt.items()}
        chart(weights_figure(followers, weights), _("A wider block pulls harder on the forecast."))
    ideas = {
        "chen": _("Each different follower counts once."),
        "yu": _("Later moves count more: 1, 2, 3 and so on."),
        "cheng": _(
            "Every move counts once; go {alpha:.0%} of the way there from the present value.",
            alpha=alpha,
        ),
        "lee": _("Each move counts {c:g} times the one before.", c=c),
    }
    rows = {
        rule.title(): (f"**{short(each.next_values(np.array([present]))[0])}**", ideas[rule])
        for rule, each in learnt.items()
    }
    table.table(pd.DataFrame(rows, index=[_("Forecast"), _("Idea")]).T, border="horizontal")


LESSON = Lesson(
    msg("Fuzzy rules"),
    msg("Fuzzy time series, step by step"),
    draw,
    (
        (
            msg("Why not use as many intervals as possible?"),
            msg(
                "Each state is then seen once or never, so a rule just recites the one time that "
                "it happened. A state with no rule forecasts its own midpoint."
            ),
        ),
        (
            msg("When do Lee's and Cheng's methods agree?"),
            msg("With c = 1 and alpha = 1: both then take the plain mean over all the moves."),
        ),
    ),
)
