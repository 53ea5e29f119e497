"""Fuzzy time series, from intervals to the four weightings."""

import numpy as np

from forecasting.charts.lessons import fuzzy as charts
from forecasting.charts.lessons.common import short
from forecasting.charts.lessons.fuzzy import state_name
from forecasting.core.messages import msg
from forecasting.data.series import Array
from forecasting.i18n import _
from forecasting.i18n.formats import number_list
from forecasting.models.wfts import FuzzyRules, Wfts
from forecasting.presets import RULES, trend_and_three_pairs
from forecasting.ui.learn.controls import Slider
from forecasting.ui.learn.data import bali
from forecasting.ui.learn.lesson import Lesson, Panel, Slide, Stage

_MONTHS = 24


def misses() -> Array:
    """Return what SSA leaves of Bali's arrivals in 2009 and 2010, in whole thousands."""
    train = bali(2009, 2018)
    residuals = train - trend_and_three_pairs(train).fit(train).fitted
    return (residuals.to_numpy()[:_MONTHS] / 1000).round()


def learn(values: Array, intervals: int, **settings: object) -> FuzzyRules:
    """Return the rules over a universe with round ends."""
    universe = (10 * np.ceil(values.min() / 10) - 10, 10 * np.floor(values.max() / 10) + 10)
    return Wfts.build(intervals=intervals, universe=universe, **settings).learn(values)


def weights_by_move(rules: FuzzyRules, state: int) -> Array:
    """Return a weight for every move out of a state. Chen's rule gives a repeated move none."""
    moves, weights = rules.followers.get(state, [state]), rules.weighted(state)[1]
    if len(weights) == len(moves):
        return weights
    spread = np.zeros(len(moves))
    spread[[moves.index(follower) for follower in dict.fromkeys(moves)]] = weights
    return spread


def memberships(rules: FuzzyRules, value: float) -> Array:
    """Chen's (1996) degrees: 1 in the set of the value's own interval, and 0.5 in those beside."""
    steps = np.abs(np.arange(len(rules.midpoints)) - rules.state_of(value))
    return np.maximum(1 - steps / 2, 0)


def _placed(rules: FuzzyRules, value: float, month: int) -> str:
    facts = {"month": month, "value": short(value, 0), "state": state_name(rules.state_of(value))}
    if value in rules.edges:
        return _(
            "Month {month} is {value}, exactly on a boundary. It goes to the higher state, "
            "**{state}**.",
            **facts,
        )
    return _("Month {month} is {value}, so its state is **{state}**.", **facts)


def _intervals(intervals: int) -> Slide:
    values = misses()
    rules = learn(values, intervals)
    middles = [f"{state_name(state)} = {short(m)}" for state, m in enumerate(rules.midpoints)]
    return Slide(
        _(
            "These are two years of SSA's errors on arrivals in Bali. Cut their range, {low} to "
            "{high}, into **{count} equal intervals**.",
            low=short(rules.edges[0], 0),
            high=short(rules.edges[-1], 0),
            count=intervals,
        ),
        [Panel(charts.states_figure(values, rules), _("Each strip is an interval."))],
        [_("Midpoints: {midpoints}.", midpoints=number_list(middles))],
    )


def _membership(intervals: int, month: int) -> Slide:
    values = misses()
    rules, present = learn(values, intervals), values[month - 1]
    return Slide(
        _(
            "Each interval has a **fuzzy set**, like “low” or “high”. A value can belong to a set "
            "partly. Its **membership** is 1 in the set of its own interval, 0.5 in the sets next "
            "to that, and 0 in the others."
        ),
        [
            Panel(
                charts.states_figure(values, rules, marked=month),
                _("The ring marks the chosen month."),
                1.6,
            ),
            Panel(
                charts.membership_figure(memberships(rules, present)),
                _("How much it belongs to each set."),
            ),
        ],
        [
            _("The set with the highest membership is the value's **state**."),
            _placed(rules, present, month),
        ],
    )


def _states(intervals: int) -> Slide:
    values = misses()
    rules = learn(values, intervals)
    opening = " → ".join(state_name(rules.state_of(value)) for value in values[:8])
    return Slide(
        _(
            "Replace each number by its **state**. From here on, the methods use only the states, "
            "and not the partial memberships."
        ),
        [
            Panel(
                charts.states_figure(values, rules, labelled=True),
                _("Each point takes the name of its strip."),
            )
        ],
        [_("The series becomes a chain: **{states} → …**", states=opening)],
    )


def _groups(intervals: int, month: int) -> Slide:
    values = misses()
    rules, present = learn(values, intervals), values[month - 1]
    state = rules.state_of(present)
    return Slide(
        _("For each state, list the states that came next, in order of time: its **rule group**."),
        [
            Panel(
                charts.states_figure(values, rules, marked=month, leaving=state),
                _("The arrows are all the moves out of {state}.", state=state_name(state)),
                1.6,
            ),
            Panel(charts.rule_groups(rules, state), _("One rule group for each state.")),
        ],
        [_placed(rules, present, month)],
    )


def _weightings(intervals: int, month: int, alpha: float, c: float) -> Slide:
    values = misses()
    present = values[month - 1]
    learnt = {rule: learn(values, intervals, rule=rule, alpha=alpha, c=c) for rule in RULES}
    ahead = {rule: short(each.next_values(np.array([present]))[0]) for rule, each in learnt.items()}
    rules = learnt["chen"]
    state = rules.state_of(present)
    followers = rules.followers.get(state, [state])
    titles = {
        "chen": _("Chen forecasts {value}: each different state counts once", value=ahead["chen"]),
        "yu": _("Yu forecasts {value}: the moves count 1, 2, 3 and so on", value=ahead["yu"]),
        "cheng": _(
            "Cheng forecasts {value}: go {alpha:.0%} of the way from now to the mean of all moves",
            value=ahead["cheng"],
            alpha=alpha,
        ),
        "lee": _(
            "Lee forecasts {value}: each move counts {c:g} times the one before",
            value=ahead["lee"],
            c=c,
        ),
    }
    weights = {titles[rule]: weights_by_move(each, state) for rule, each in learnt.items()}
    middles = [f"{state_name(s)} = {short(rules.midpoints[s])}" for s in sorted({*followers})]
    return Slide(
        _(
            "The forecast is a **weighted mean of the midpoints** in the rule group. The four "
            "methods differ in their weights."
        ),
        [
            Panel(
                charts.weights_figure(followers, weights),
                _("Each block is one move, oldest first. A wider block has more weight."),
            )
        ],
        [
            _placed(rules, present, month),
            _("Midpoints: {midpoints}.", midpoints=number_list(middles)),
        ],
    )


INTERVALS = Slider("intervals", msg("Intervals"), 4, 3, 10)
_MONTH = Slider("month", msg("Month"), _MONTHS, 1, _MONTHS)
_STAGES = (
    Stage(
        msg("Intervals"),
        (INTERVALS,),
        _intervals,
        r"u_k = [\,a + (k-1)h,\; a + k\,h\,), \qquad h = \frac{b-a}{n}",
        msg("The range from *a* to *b* is cut into *n* intervals *u*, each of width *h*."),
    ),
    Stage(
        msg("Membership"),
        (INTERVALS, _MONTH),
        _membership,
        r"\mu_{A_j}(y) = \max\left(0,\; 1 - \frac{|j-k|}{2}\right), \qquad y \in u_k",
        msg("The value *y* lies in interval number *k*. *μ* is its membership in set number *j*."),
    ),
    Stage(
        msg("States"),
        (INTERVALS,),
        _states,
        r"s_t = \arg\max_j \; \mu_{A_j}(y_t)",
        msg("The state *s* of month *t* is the set in which its value has the highest membership."),
    ),
    Stage(
        msg("Rule groups"),
        (INTERVALS, _MONTH),
        _groups,
        r"A_j \to (\, s_{t+1} : s_t = A_j \,)",
        msg("Find every month *t* that was in the state *A*, and list the next month's state *s*."),
    ),
    Stage(
        msg("Weightings"),
        (
            INTERVALS,
            _MONTH,
            Slider("alpha", msg("Cheng's alpha"), 0.9, 0.0, 1.0, 0.1),
            Slider("c", msg("Lee's c"), 1.1, 1.0, 3.0, 0.1),
        ),
        _weightings,
        r"F = \frac{\sum_i w_i\, m_i}{\sum_i w_i}",
        msg(
            "*m* is the midpoint that move *i* led to. Its weight *w* is 1 for Chen, who drops "
            "repeats, and for Cheng. It is *i* for Yu, and *c* to the power *i* − 1 for Lee. The "
            "forecast is *F*, but Cheng's is *y* + *α* (*F* − *y*), from the present value *y*."
        ),
    ),
)
LESSON = Lesson(
    msg("Fuzzy rules"),
    msg("Fuzzy time series, step by step"),
    _STAGES,
    (
        (
            msg("Why not use as many intervals as possible?"),
            msg(
                "Each state is then seen once or never, so a rule only repeats the one time that "
                "it happened. A state with no rule forecasts its own midpoint."
            ),
        ),
        (
            msg("When do Lee's and Cheng's methods agree?"),
            msg("With c = 1 and alpha = 1: both then take the plain mean over all the moves."),
        ),
    ),
)
