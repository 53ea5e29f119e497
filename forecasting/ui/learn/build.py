"""Build a series from known parts, and see how well SSA gets them back."""

from dataclasses import dataclass
from typing import Any

import numpy as np

from forecasting.charts.lessons.ssa import recovery_figure
from forecasting.core.messages import Message, msg
from forecasting.data.series import Array
from forecasting.i18n import _
from forecasting.ssa.decomposition import decompose
from forecasting.ssa.notation import format_group
from forecasting.ssa.spectrum import dominant_frequencies
from forecasting.ui.learn.controls import Another, Slider
from forecasting.ui.learn.data import monthly
from forecasting.ui.learn.lesson import Lesson, Panel, Slide, Stage

_MONTHS, _WINDOW, _LEVEL = 120, 60, 100.0
TREND, YEARLY, SHORT, NOISE = msg("Trend"), msg("Yearly"), msg("Short"), msg("Noise")


@dataclass(frozen=True)
class Recipe:
    slope: float = 0.5
    yearly: float = 16
    short: float = 8
    period: int = 5
    noise: float = 4
    seed: int = 0

    def parts(self) -> dict[Message, Array]:
        time = np.arange(_MONTHS)
        return {
            TREND: _LEVEL + self.slope * time,
            YEARLY: self.yearly * np.sin(2 * np.pi * time / 12),
            SHORT: self.short * np.sin(2 * np.pi * time / self.period),
            NOISE: self.noise * np.random.default_rng(self.seed).standard_normal(_MONTHS),
        }


def recover(series: Array, period: int) -> tuple[dict[Message, Array], dict[Message, list[int]]]:
    """Return each part's components: the two strongest at its frequency. The rest is noise."""
    ssa = decompose(monthly(series), _WINDOW, components=20)
    targets = {TREND: 0.0, YEARLY: 1 / 12, SHORT: 1 / period}
    distances = np.abs(dominant_frequencies(ssa.elementary)[:, None] - list(targets.values()))
    real = ssa.contributions > 1e-20  # past the rank of a noise-free series there is only rounding
    groups = {
        name: (np.flatnonzero(real & (distance < 1 / _WINDOW))[:2] + 1).tolist()
        for name, distance in zip(targets, distances.T, strict=True)
    }
    found = {name: ssa.series_of(group) for name, group in groups.items()}
    return found | {NOISE: series - sum(found.values())}, groups


def _slide(**settings: Any) -> Slide:
    recipe = Recipe(**settings)
    truth = recipe.parts()
    series = np.sum(list(truth.values()), axis=0)
    found, groups = recover(series, recipe.period)
    findings = [
        _(
            "**{part}** ({group}) is off by {error:.1f}.",
            part=name,
            group=format_group(group),
            error=np.abs(found[name] - truth[name]).mean(),
        )
        if group
        else _("**{part}** was not found.", part=name)
        for name, group in groups.items()
    ]
    return Slide(
        _(
            "You know the parts, because you made them. SSA sees only their sum. "
            "We then group its components by their periods."
        ),
        [
            Panel(
                recovery_figure(series, {name: (truth[name], found[name]) for name in truth}),
                _("The thick grey line is the true part. The thin line is what SSA found."),
            )
        ],
        findings,
    )


_STAGE = Stage(
    msg("Build a series"),
    (
        Slider("slope", msg("Trend per month"), Recipe.slope, -0.5, 1.0, 0.1),
        Slider("yearly", msg("Yearly cycle: size"), Recipe.yearly, 0, 30),
        Slider("short", msg("Short cycle: size"), Recipe.short, 0, 30),
        Slider("period", msg("Short cycle: months"), Recipe.period, 3, 8),
        Slider("noise", msg("Noise"), Recipe.noise, 0, 30),
        Another("seed", msg("New noise"), Recipe.seed, 0, 999),
    ),
    _slide,
    rf"y_t = {_LEVEL:g} + b\,t + A \sin\frac{{2\pi t}}{{12}} + B \sin\frac{{2\pi t}}{{p}} + e_t",
    msg(
        "*b* is the trend per month. *A* and *B* are the sizes of the two cycles, *p* is the "
        "length of the short one, and *e* is the noise."
    ),
)
LESSON = Lesson(
    msg("Build a series"),
    msg("Build a series, and let SSA take it apart"),
    (_STAGE,),
    (
        (
            msg("Turn the noise up. Which part is lost first?"),
            msg(
                "The smallest cycle. SSA orders components by size, so a cycle that is no larger "
                "than the chance waves in the noise cannot be told from them."
            ),
        ),
        (
            msg("With no noise at all, give both cycles the same size. What happens?"),
            msg(
                "Their four components become equally large, so SSA returns mixtures of the "
                "two cycles. Move one size a little and they come apart again."
            ),
        ),
        (
            msg("Set the short cycle to zero. Why may SSA still find one?"),
            msg(
                "Noise holds a little of every period. Press *New noise*: a real cycle stays, and "
                "a chance one changes."
            ),
        ),
    ),
)
