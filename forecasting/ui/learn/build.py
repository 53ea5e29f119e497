"""Build a series from known parts, and see how well SSA gets them back."""

from dataclasses import dataclass

import numpy as np
import streamlit as st

from forecasting.charts.lessons.ssa import recovery_figure
from forecasting.core.messages import Message, msg
from forecasting.data.series import Array
from forecasting.i18n import _, say
from forecasting.ssa.decomposition import decompose
from forecasting.ssa.notation import format_group
from forecasting.ssa.spectrum import dominant_frequencies
from forecasting.ui.learn.lesson import Lesson, chart, monthly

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
    """Each part and its components: the two strongest at its frequency. The rest is noise."""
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


def draw() -> None:
    st.markdown(
        _(
            "You know the parts, because you made them. SSA sees only their sum. "
            "We then group its components by their periods."
        )
    )
    controls, picture = st.columns([1, 3], gap="medium")
    with controls:
        recipe = _recipe()
    truth = recipe.parts()
    series = np.sum(list(truth.values()), axis=0)
    found, groups = recover(series, recipe.period)
    with picture:
        chart(
            recovery_figure(series, {name: (truth[name], found[name]) for name in truth}),
            _("Where the thin line stays inside the thick grey one, SSA has found the part."),
        )
    for column, (name, group) in zip(picture.columns(3), groups.items(), strict=True):
        column.metric(
            f"{say(name)} ({format_group(group)})" if group else _("{part}: not found", part=name),
            _("off by {error:.1f}", error=np.abs(found[name] - truth[name]).mean()),
            help=_("Its components, and their mean distance from the true part."),
        )


def _recipe() -> Recipe:
    usual = Recipe()
    recipe = Recipe(
        st.slider(_("Trend per month"), -0.5, 1.0, usual.slope, 0.1, "%.1f", key="build:slope"),
        st.slider(_("Yearly cycle: size"), 0, 30, int(usual.yearly), key="build:yearly"),
        st.slider(_("Short cycle: size"), 0, 30, int(usual.short), key="build:short"),
        st.slider(_("Short cycle: months"), 3, 8, usual.period, key="build:period"),
        st.slider(_("Noise"), 0, 30, int(usual.noise), key="build:noise"),
        st.session_state.get("build:seed", 0),
    )
    reseeded = {"build:seed": recipe.seed + 1}
    st.button(_("New noise"), key="build:again", on_click=st.session_state.update, args=(reseeded,))
    return recipe


LESSON = Lesson(
    msg("Build a series"),
    msg("Build a series, and let SSA take it apart"),
    draw,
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
