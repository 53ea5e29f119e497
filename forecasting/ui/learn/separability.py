"""When SSA can tell two parts apart, and how the w-correlation measures it."""

import numpy as np

from forecasting.charts import style
from forecasting.charts.lessons import ssa as charts
from forecasting.charts.lessons.common import curve, figure_of, forecasts_figure, short
from forecasting.core.messages import msg
from forecasting.data.series import Array
from forecasting.i18n import _
from forecasting.ssa.decomposition import decompose, weighted_correlation
from forecasting.ssa.pairs import pairs_of
from forecasting.ssa.review import review
from forecasting.ssa.trajectory import antidiagonal_counts
from forecasting.ui.learn.controls import Slider
from forecasting.ui.learn.data import bali, monthly
from forecasting.ui.learn.lesson import Lesson, Panel, Slide, Stage

LOW, HIGH = 0.3, 0.5  # w-correlations, as the Decompose page judges them
_MONTHS, _YEARLY_SIZE, _SHOWN = 71, 10, 16
_CLOSE = 0.1  # of its size: a wave that is missed by less has been found


def waves(period: int, size: float = _YEARLY_SIZE) -> Array:
    """Return the yearly wave and another, one to a row."""
    turns = np.arange(_MONTHS) / np.array([[12], [period]])
    return np.array([[_YEARLY_SIZE], [size]]) * np.sin(2 * np.pi * turns)


def _strength(correlation: float) -> str:
    if abs(correlation) < LOW:
        return _("That is low.")
    return _("That is moderate.") if abs(correlation) < HIGH else _("That is high.")


def _measure(period: int, window: int) -> Slide:
    both, weights = waves(period), antidiagonal_counts(_MONTHS, window)
    correlation = weighted_correlation(both, weights)[0, 1]
    traces = [
        curve(both[0], _("Yearly wave"), style.colour(0)),
        curve(both[1], _("Second wave"), style.colour(1)),
    ]
    if abs(correlation) < LOW:
        meaning = _("The products mostly cancel.")
    else:
        meaning = _("Much of the product does not cancel, so SSA is likely to mix these waves.")
    return Slide(
        _(
            "Multiply two series month by month. Weight each month by its number of cells in the "
            "trajectory matrix, and add up. Scaled to lie from −1 to 1, that is their "
            "**w-correlation**."
        ),
        [
            Panel(figure_of(traces, _("Month"), _("Value")), _("Two waves of equal size.")),
            Panel(
                charts.weighted_product_figure(weights * both[0] * both[1]),
                _("Bars above and below zero cancel each other."),
            ),
        ],
        [
            _("The w-correlation is **{value}**.", value=short(correlation, 2)),
            _strength(correlation),
            meaning,
        ],
    )


def _separate(period: int, window: int, size: int) -> Slide:
    yearly, other = waves(period, size)
    ssa = decompose(monthly(yearly + other), window, components=4)
    groups = np.array([ssa.series_of((1, 2)), ssa.series_of((3, 4))])
    misses = np.linalg.norm(groups - yearly, axis=1) / np.linalg.norm(yearly)
    between = abs(weighted_correlation(groups, ssa.weights)[0, 1])
    # Past the rank there is only rounding error, whose correlations mean nothing.
    real = np.array([not ssa.is_negligible(number) for number in range(1, 5)])
    if not real.all():
        verdict = _("Two waves of one length add up to one wave, so nothing can separate them.")
    elif misses.min() < _CLOSE:
        verdict = _("The waves are **separated**.")
    elif between < LOW:
        verdict = _("The waves are **mixed**, although the w-correlation is low. It is no proof.")
    else:
        verdict = _("The waves are **mixed**, and the w-correlation warns of it.")
    findings = [_("SSA misses the yearly wave by **{miss:.0%}**.", miss=misses.min()), verdict]
    if real.all():
        findings.insert(
            0, _("The two groups have a w-correlation of **{value:.2f}**.", value=between)
        )
    traces = [
        curve(yearly, _("True yearly wave"), style.tint(style.MUTED, 0.6), width=7),
        curve(groups[misses.argmin()], _("Closest group"), style.colour(0), width=2),
    ]
    return Slide(
        _(
            "Now SSA sees only the sum of the waves. They are **separable** if it can give each "
            "one back. That needs a low w-correlation between them, and **different sizes**."
        ),
        [
            Panel(figure_of(traces, _("Month"), _("Value")), _("The two lines should agree."), 1.3),
            Panel(
                charts.w_correlation_figure(ssa.w_correlation() * np.outer(real, real), 2),
                _("Each frame is a group. Blue outside them is mixing."),
            ),
        ],
        findings,
    )


def _real(length: int, count: int) -> Slide:
    y, kept = bali(2009, 2018), tuple(range(1, count + 1))
    ssa = decompose(y, length)
    judged = review(ssa, (kept,), pairs_of(ssa))
    strength = judged.overlap.strength
    findings = [
        _(
            "The w-correlation of the kept components with the remainder is **{value:.2f}**.",
            value=strength,
        ),
        _strength(strength),
    ]
    for pair in judged.split_pairs[:1]:
        findings.append(
            _(
                "The cut **splits the pair** {first} and {second}: keep both, or neither.",
                first=pair.first,
                second=pair.second,
            )
        )
    rebuilt = {msg("Kept"): (y - judged.parts[-1], style.colour(0))}
    return Slide(
        _(
            "With real data the true parts are unknown, so the w-correlations are the guide. "
            "Components in one blue block belong together. **Cut between the blocks.**"
        ),
        [
            Panel(forecasts_figure(y, rebuilt), _("Arrivals in Bali, 2009-2018."), 1.1),
            Panel(
                charts.w_correlation_figure(ssa.w_correlation(_SHOWN), count),
                _("The upper frame holds the kept components."),
            ),
        ],
        findings,
    )


_WAVES = (
    Slider("period", msg("Second wave: months"), 6, 3, 24),
    Slider("window", msg("Window (months)"), 24, 5, 36),
)
_STAGES = (
    Stage(
        msg("W-correlation"),
        _WAVES,
        _measure,
        r"\rho = \frac{\sum_t w_t\, f_t\, g_t}{\sqrt{\sum_t w_t f_t^2 \; \sum_t w_t\, g_t^2}}",
        msg(
            "*f* and *g* are the two series. The weight *w* is the number of cells of the "
            "trajectory matrix that stand for time *t*."
        ),
    ),
    Stage(
        msg("Separability"),
        (*_WAVES, Slider("size", msg("Second wave: size"), 5, 1, _YEARLY_SIZE)),
        _separate,
        r"F^{\top} G = 0, \qquad F\, G^{\top} = 0, \qquad \sigma_i(F) \ne \sigma_j(G)",
        msg(
            "*F* and *G* are the trajectory matrices of the two parts. Their columns must be at "
            "right angles, and so must their rows. No singular value *σ* may be in both."
        ),
    ),
    Stage(
        msg("Real data"),
        (
            Slider("length", msg("Window (months)"), 60, 24, 60),
            Slider("count", msg("Components kept"), 3, 1, _SHOWN - 1),
        ),
        _real,
        r"g = g^{(1)} + \dots + g^{(k)}, \qquad r = y - g, \qquad |\rho(g, r)| \approx 0",
        msg(
            "*g* is the sum of the first *k* components, and *r* is the remainder. After a good "
            "cut, their w-correlation *ρ* is near zero."
        ),
    ),
)
LESSON = Lesson(
    msg("Separability"),
    msg("Separability and w-correlation"),
    _STAGES,
    (
        (
            msg("In ②, make the second wave 11 months long. Why does SSA mix the waves?"),
            msg(
                "Inside one window they look almost the same. Waves of similar length need a long "
                "window, and a long series, to move out of step."
            ),
        ),
        (
            msg("Why do the two components of one cycle have a w-correlation near 1?"),
            msg(
                "Each gives back about half of the same wave. That is why a pair shows as a blue "
                "block of two by two, and why it belongs in one group."
            ),
        ),
    ),
)
