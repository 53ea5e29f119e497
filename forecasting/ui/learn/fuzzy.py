"""Fuzzy time series, from intervals to the four weightings."""

import numpy as np
import pandas as pd
import streamlit as st

from forecasting.charts.lessons.fuzzy import state_name, states_figure, weights_figure
from forecasting.charts.lessons.ssa import short
from forecasting.data.series import Array
from forecasting.models.wfts import FuzzyRules, Wfts
from forecasting.presets import RULES, trend_and_three_pairs
from forecasting.ui.learn.lesson import Lesson, bali, chart, stage

_MONTHS = 24
_IDEAS = {
    "chen": "Each different follower counts once.",
    "yu": "Later moves count more: 1, 2, 3 and so on.",
    "cheng": "Every move counts once; go {alpha:.0%} of the way there from the present value.",
    "lee": "Each move counts {c:g} times the one before.",
}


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
    step = stage(["① Intervals", "② States", "③ Rule groups", "④ Weightings"], "fuzzy:stage")
    values = misses()
    left, right = st.columns(2)
    intervals = left.slider("Intervals", 3, 10, 5, key="fuzzy:intervals")
    rules = learn(values, intervals)
    if step < 2:
        (_intervals, _states)[step](values, rules)
        return
    month = right.slider("Forecast from month", 1, _MONTHS, _MONTHS, key="fuzzy:month")
    (_groups, _weightings)[step - 2](values, rules, values[month - 1])


def _intervals(values: Array, rules: FuzzyRules) -> None:
    st.markdown(
        "These are two years of SSA's misses on arrivals in Bali. Cut their range, "
        f"{short(rules.edges[0], 0)} to {short(rules.edges[-1], 0)}, into "
        f"**{len(rules.midpoints)} equal intervals**, each with a name and a midpoint."
    )
    middles = (f"{state_name(state)} {short(m)}" for state, m in enumerate(rules.midpoints))
    chart(
        states_figure(values, rules), f"Each band is an interval. Midpoints: {', '.join(middles)}."
    )


def _states(values: Array, rules: FuzzyRules) -> None:
    opening = " → ".join(state_name(rules.state_of(value)) for value in values[:6])
    st.markdown(
        "Forget each number and keep only its interval, now called a **state**. "
        f"The series becomes a chain: **{opening} → …**"
    )
    chart(states_figure(values, rules, labelled=True), "Each point takes the name of its band.")


def _groups(values: Array, rules: FuzzyRules, present: float) -> None:
    state = rules.state_of(present)
    st.markdown(
        "For each state, list what came next, in order of time: its **rule group**. "
        f"The chosen month stands at {short(present, 0)}, which is **{state_name(state)}**."
    )
    left, right = st.columns([2, 1])
    with left:
        chart(
            states_figure(values, rules, labelled=True, leaving=state),
            f"The arrows are all the moves out of {state_name(state)}.",
        )
    lines = []
    for other in reversed(range(len(rules.midpoints))):
        followers = ", ".join(map(state_name, rules.followers.get(other, []))) or "no rule"
        line = f"{state_name(other)} → {followers}"
        lines.append(f":orange-background[**{line}**]" if other == state else line)
    right.markdown("\n\n".join(lines))


def _weightings(values: Array, rules: FuzzyRules, present: float) -> None:
    state = rules.state_of(present)
    followers = rules.followers.get(state, [state])
    middles = ", ".join(
        f"{state_name(s)} is {short(rules.midpoints[s])}" for s in sorted({*followers})
    )
    st.markdown(
        f"From {short(present, 0)}, in **{state_name(state)}**, the forecast is a **weighted mean "
        f"of the followers' midpoints** ({middles}). The methods differ in the weights."
    )
    left, right = st.columns(2)
    with right:
        table = st.container()
        first, second = st.columns(2)
        alpha = first.slider("Cheng's alpha", 0.0, 1.0, 0.9, 0.1, "%.1f", key="fuzzy:alpha")
        c = second.slider("Lee's c", 1.0, 3.0, 1.1, 0.1, "%.1f", key="fuzzy:c")
    learnt = {r: learn(values, len(rules.midpoints), rule=r, alpha=alpha, c=c) for r in RULES}
    with left:
        weights = {rule.title(): weights_by_move(each, state) for rule, each in learnt.items()}
        chart(weights_figure(followers, weights), "A wider block pulls harder on the forecast.")
    rows = {
        rule.title(): {
            "Forecast": f"**{short(each.next_values(np.array([present]))[0])}**",
            "Idea": _IDEAS[rule].format(alpha=alpha, c=c),
        }
        for rule, each in learnt.items()
    }
    table.table(pd.DataFrame(rows).T, border="horizontal")


LESSON = Lesson(
    "Fuzzy rules",
    "Fuzzy time series, step by step",
    draw,
    (
        (
            "Why not use as many intervals as possible?",
            "Each state is then seen once or never, so a rule just recites the one time that it "
            "happened. A state with no rule forecasts its own midpoint.",
        ),
        (
            "When do Lee's and Cheng's methods agree?",
            "With c = 1 and alpha = 1: both then take the plain mean over all the moves.",
        ),
    ),
)
