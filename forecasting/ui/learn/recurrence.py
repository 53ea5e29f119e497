"""How a linear recurrence continues a series, and how it explodes."""

import numpy as np

from forecasting.charts import style
from forecasting.charts.lessons.common import curve, figure_of, forecasts_figure, short
from forecasting.charts.lessons.ssa import is_growing, roots_figure
from forecasting.core.messages import msg
from forecasting.data.series import Array
from forecasting.evaluation.metrics import mape
from forecasting.i18n import _
from forecasting.models.hybrids.basic import BasicSsa
from forecasting.ssa.continuation import recurrence_coefficients, recurrent_forecast
from forecasting.ssa.decomposition import decompose
from forecasting.ssa.roots import recurrence_roots
from forecasting.ui.learn.controls import Slider
from forecasting.ui.learn.data import bali, monthly
from forecasting.ui.learn.lesson import Lesson, Panel, Slide, Stage

_SEEN, _AHEAD, _WINDOW = 24, 36, 59


def wave_rule(period: int, growth: float) -> tuple[Array, Array, Array]:
    """Return a wave that grows by `growth` percent a month, its eigenvectors, and its forecast."""
    time = np.arange(_SEEN)
    wave = 10 * (1 + growth / 100) ** time * np.cos(2 * np.pi * time / period)
    vectors = decompose(monthly(wave), 3, components=2).vectors
    return wave, vectors, recurrent_forecast(wave, vectors, _AHEAD)


def _wave_panel(wave: Array, forecast: Array) -> Panel:
    traces = [
        curve(wave, _("Seen"), style.ACTUAL),
        curve(np.append(wave[-1], forecast), _("Forecast"), style.colour(0), _SEEN),
    ]
    figure = figure_of(traces, _("Month"), _("Value"))
    return Panel(figure, _("Two weights are enough to continue a wave exactly."), 1.5)


def _rule(growth: int, period: int) -> Slide:
    wave, vectors, forecast = wave_rule(period, growth)
    older, newer = recurrence_coefficients(vectors)
    return Slide(
        _(
            "From the grey values, SSA learns a rule that gives the next value from the ones "
            "before it. This rule is the **recurrence**. It then uses its own answers to go on."
        ),
        [_wave_panel(wave, forecast)],
        [
            _(
                "Here, **next = {newer} × last − {older} × the one before**. So month {month} is "
                "{newer} × ({last}) − {older} × ({before}) ≈ **{forecast}**.",
                newer=short(newer, 3),
                older=short(-older, 3),
                month=_SEEN + 1,
                last=short(wave[-1], 2),
                before=short(wave[-2], 2),
                forecast=short(forecast[0], 2),
            )
        ],
    )


def _roots(growth: int, period: int) -> Slide:
    wave, vectors, forecast = wave_rule(period, growth)
    roots = recurrence_roots(vectors)
    size, angle = np.abs(roots[0]), np.abs(np.angle(roots[0], deg=True))
    if is_growing(roots).any():
        fate = _("They are **outside** the circle, so the wave grows.")
    elif np.isclose(size, 1):
        fate = _("They are **on** the circle, so the wave keeps its size.")
    else:
        fate = _("They are **inside** the circle, so the wave fades.")
    return Slide(
        _(
            "A **root** is a number *z* whose powers 1, *z*, *z*², … obey the rule. Draw it as a "
            "point. Its **distance** from the centre multiplies the wave's size each month, and "
            "its **angle** is how far the wave turns each month."
        ),
        [
            _wave_panel(wave, forecast),
            Panel(roots_figure(roots), _("The unit circle is at distance 1.")),
        ],
        [
            _(
                "The two roots are at distance **{size:.2f}**. They turn **{angle:.0f}°** a month, "
                "or once in {months:.0f} months.",
                size=size,
                angle=angle,
                months=360 / angle,
            ),
            fate,
        ],
    )


def _real(count: int, years: int) -> Slide:
    train, test = bali(2009, 2018), bali(2019, 2019)
    group = list(range(1, count + 1))
    fitted = BasicSsa.build(window=_WINDOW, groups=[group]).fit(train)
    forecast = fitted.forecast(12 * years)
    roots = recurrence_roots(decompose(train, _WINDOW).subspace(group).vectors)
    paths = {
        msg("Rebuilt"): (fitted.fitted, style.colour(1)),
        msg("Forecast"): (forecast, style.colour(0)),
    }
    return Slide(
        _(
            "Arrivals in Bali, 2009-2018. The rule now weighs the last {count} months, so it has "
            "{count} roots. Keep more components, and compare the two scores. **MAPE** is the mean "
            "error in percent.",
            count=len(roots),
        ),
        [
            Panel(
                forecasts_figure(bali(2009, 2019), paths),
                _("The model never saw 2019. Forecasts stop at zero."),
                1.5,
            ),
            Panel(roots_figure(roots), _("A root outside the circle grows.")),
        ],
        [
            _(
                "Roots outside the circle: **{count}**. The one furthest out multiplies its part "
                "of the forecast by **{factor:,.2f}** each year.",
                count=is_growing(roots).sum(),
                factor=np.abs(roots).max() ** 12,
            )
        ],
        {
            _("MAPE on the past"): mape(train, fitted.fitted),
            _("MAPE on 2019"): mape(test, forecast[:12]),
        },
    )


_WAVE = (
    Slider("growth", msg("Growth a month (%)"), 0, -10, 10),
    Slider("period", msg("Length of the cycle (months)"), 12, 3, 24),
)
_STAGES = (
    Stage(
        msg("The rule"),
        _WAVE,
        _rule,
        r"y_t = a_1 y_{t-1} + a_2 y_{t-2}",
        msg("*y* is the series. SSA finds the two weights *a* from its eigenvectors."),
    ),
    Stage(
        msg("Roots"),
        _WAVE,
        _roots,
        r"z^2 = a_1 z + a_2, \qquad y_t = C\,|z|^t \cos(\theta t + \varphi)",
        msg(
            "The roots *z* solve the first equation, in which *a* are the rule's weights. |*z*| is "
            "their distance from the centre, and *θ* is their angle. The last values set *C* and "
            "*φ*."
        ),
    ),
    Stage(
        msg("Real data"),
        (
            Slider("count", msg("Components kept"), 7, 1, 50),
            Slider("years", msg("Years ahead"), 3, 1, 5),
        ),
        _real,
        r"g_t = \sum_{k=1}^{L-1} a_k\, g_{t-k} = \sum_{m=1}^{L-1} c_m z_m^{\,t}",
        msg(
            "*g* is the reconstruction, *L* the window, and *a* are the rule's weights. The "
            "forecast is also a sum of powers of the roots *z*, each with a strength *c*."
        ),
    ),
)
LESSON = Lesson(
    msg("Forecasting"),
    msg("How the recurrence forecasts, and explodes"),
    _STAGES,
    (
        (
            msg("Is a root outside the circle always a fault?"),
            msg(
                "No. A growing trend needs one just outside. The danger is a root that was fitted "
                "to noise or to a one-off shock: the rule takes it for a pattern, and enlarges it."
            ),
        ),
        (
            msg("More components always rebuild the past more closely. Why not keep them all?"),
            msg(
                "The small ones are mostly noise, which will not repeat. Judge a model on months "
                "that it has not seen, never on how well it fits."
            ),
        ),
    ),
)
