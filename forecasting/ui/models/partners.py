"""A partner for each piece of the workbench's model, beside what each of them forecasts."""

from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass
from functools import partial
from typing import Any

import numpy as np
import pandas as pd
import streamlit as st

from forecasting.catalogue import PARTNERS, title_of
from forecasting.charts.ssa.result import TREND_COLOUR, colouring, piece_figure
from forecasting.charts.style import MUTED
from forecasting.core.messages import Text, joined, msg, named
from forecasting.data.series import Array
from forecasting.i18n import _
from forecasting.models.base import Fit, Fitted, Spec
from forecasting.models.hybrids.recurrence import Recurrence
from forecasting.models.hybrids.residual import BASE, RESIDUALS
from forecasting.models.hybrids.split import REMAINDER
from forecasting.models.hybrids.ssa_hybrid import ALL_GROUPS
from forecasting.project.grouping_result import GroupingResult
from forecasting.project.partners import Target, partnered, partners_for
from forecasting.project.project import Project
from forecasting.ui.common import bench
from forecasting.ui.common.cards import cards
from forecasting.ui.common.options import disclosure
from forecasting.ui.common.rehearsal import rehearse, score_card
from forecasting.ui.common.spec_form import model_choice, spec_form
from forecasting.ui.common.widgets import action, bound, plot, swatch, text
from forecasting.ui.models.preview import footer, rehearsal_chart, try_fit
from forecasting.ui.models.ranking import ask_for_ranking, show_ranking


@dataclass(frozen=True)
class _ForecastPiece:
    name: Text
    hue: str
    values: Array
    partner: Spec | None
    apply: Callable[[Any], object]
    key: str
    target: Target | None = None  # None for what SSA itself cannot continue
    none: Text = ""  # what to call having no partner, where that is allowed


def group_partners(project: Project) -> None:
    study, spec = GroupingResult.of(project), project.workbench.spec
    left, right = st.columns([11, 10], gap="medium")
    with right.container(gap="xsmall"):
        outcome = st.container(gap="xsmall")
        with outcome:
            fitted = try_fit(project, spec, "groups")
        below = st.container(gap="xsmall")
    pieces = list(_pieces(study))
    with left.container(gap="xsmall"):
        _for_all(study)
        for piece in pieces:
            _row(study, piece, _parts(fitted).get(piece.name))
        if residuals := _residuals(project):
            _row(study, residuals, fitted.result.parts.get(RESIDUALS) if fitted else None)
        how = msg(
            "Each chart shows the end of one piece ({unit}) and, dotted, its forecast. The "
            "forecasts are added.",
            unit=study.unit,
        )
        carried = [msg("The trend is shown with the remainder.")]
        st.caption(text(joined([how, *carried] if study.model.carries_remainder else [how])))
    with outcome:
        if fitted is not None and (rehearsal := rehearse(project, spec, "groups")):
            cards([score_card(rehearsal, bench.score_before(project, rehearsal))])
            if not show_ranking(project, {piece.target: piece.name for piece in pieces}):
                rehearsal_chart(project, rehearsal, "groups")
    with below:
        footer(project, spec, fitted, msg("My {model}", model=title_of(spec)), "groups")


def _pieces(study: GroupingResult) -> Iterator[_ForecastPiece]:
    model, split = study.model, study.split

    def giving(target: Target) -> Callable[[Spec], None]:
        return lambda partner: bench.change(partnered(study, target, partner))

    if split.stage:
        partner = model.partner_of_trend
        yield _ForecastPiece(
            split.trend_name,
            TREND_COLOUR,
            split.carried_trend,
            partner,
            giving("trend"),
            "trend",
            "trend",
        )
    groups = [
        (at, split.names[at], split.series[at]) for at, held in enumerate(split.numbers) if held
    ]
    if model.joint and groups:
        groups = [(0, ALL_GROUPS, np.sum(split.series, axis=0))]
    for at, name, values in groups:
        hue = colouring(split).of_group(at)
        yield _ForecastPiece(name, hue, values, model.partner_of(at), giving(at), str(at), at)
    carried = model.but(remainder=None).carries_remainder
    yield _ForecastPiece(
        named(REMAINDER),
        MUTED,
        split.remainder,
        model.remainder,
        lambda partner: bench.edit(model.but(remainder=partner)),
        "remainder",
        none=msg("None: it goes with the trend") if carried else msg("None: it is left out"),
    )


def _residuals(project: Project) -> _ForecastPiece | None:
    """Return the whole model's residuals as a piece, if they have a partner."""
    workbench = project.workbench
    if workbench.correction is None:
        return None
    return _ForecastPiece(
        RESIDUALS,
        MUTED,
        np.empty(0),
        workbench.correction,
        lambda partner: bench.change(workbench.but(correction=partner)),
        "correction",
        none=msg("None"),
    )


def _parts(fitted: Fitted | None) -> Mapping[Text, Fit]:
    parts = fitted.result.parts if fitted else {}
    return parts[BASE].parts if BASE in parts else parts


def _row(study: GroupingResult, piece: _ForecastPiece, fit: Fit | None) -> None:
    key, project, partner = f"groups:{piece.key}", study.project, piece.partner
    controls, picture = st.container(border=True, key=f"piece-{piece.key}").columns(
        [11, 10], vertical_alignment="center", gap="xsmall"
    )
    with controls.container(gap="xxsmall"):
        with st.container(horizontal=True, vertical_alignment="center", gap="xsmall"):
            st.markdown(f"**{swatch(piece.hue, piece.name)}**", width="stretch")
            if piece.target is not None:
                ask = partial(ask_for_ranking, piece.target)
                label, about = _("Try all"), _("Try every partner for this piece alone.")
                action(f":blue[{label}]", ask, f"{key}:try", type="tertiary", help=about)
        with st.container(horizontal=True, gap="xxsmall"):
            model_choice(
                _("Partner for {piece}", piece=text(piece.name)),
                partner,
                PARTNERS if piece.target is None else partners_for(study.model),
                piece.apply,
                f"{key}:partner",
                none=piece.none,
                label_visibility="collapsed",
            )
            if partner is not None and not isinstance(partner, Recurrence):
                form = partial(spec_form, partner, piece.apply, key, fit.chosen if fit else None)
                disclosure(":material/tune:", f"{key}:settings", 620, form, help=_("Settings"))
    if len(piece.values):
        horizon = project.test_length
        past = pd.Series(piece.values, study.split.history.index).iloc[-max(3 * horizon, 16) :]
        figure = piece_figure(past, fit.predict(horizon) if fit else None, piece.hue)
        with picture:
            plot(figure, key=f"{key}:chart", has_tools=False)


def _for_all(study: GroupingResult) -> None:
    model, workbench = study.model, study.project.workbench
    partners = set(_partners(study))
    with st.container(horizontal=True, vertical_alignment="bottom", gap="xsmall"):
        model_choice(
            _("One partner for every group"),
            partners.pop() if len(partners) == 1 else None,
            partners_for(model),
            lambda partner: bench.change(partnered(study, "all", partner)) if partner else None,
            "groups:all",
            none=msg("Several"),
        )
        action(
            _("Try every partner"), partial(ask_for_ranking, "all"), "groups:try", type="primary"
        )

        def more() -> None:
            bound(
                st.toggle,
                _("Forecast the groups jointly"),
                model.joint,
                lambda joint: bench.edit(model.but(joint=joint)),
                "groups:joint",
                help=_("One partner for the sum of the groups, instead of one for each."),
            )
            model_choice(
                _("A partner for the whole model's errors"),
                workbench.correction,
                PARTNERS,
                lambda partner: bench.change(workbench.but(correction=partner)),
                "groups:errors",
                none=msg("None"),
            )

        disclosure(_("More"), "groups:more", 320, more)


def _partners(study: GroupingResult) -> list[Spec]:
    model, split = study.model, study.split
    trend = [model.partner_of_trend] if split.stage else []
    return [*trend, *map(model.partner_of, range(len(split.numbers)))]
