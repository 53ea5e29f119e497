"""The Adjustments panel beside the forecast's chart: what the analyst adds to the model."""

from dataclasses import replace
from functools import partial

import streamlit as st

from forecasting.briefing import plots
from forecasting.briefing.amounts import read_spend
from forecasting.briefing.content import Document, Plot
from forecasting.briefing.default_names import adjustment_name
from forecasting.briefing.measure import is_trade
from forecasting.briefing.results import Results
from forecasting.briefing.text.adjustments import account, verdict
from forecasting.briefing.text.outlook import counts_visitors
from forecasting.briefing.words import Words
from forecasting.core.messages import msg
from forecasting.i18n import _, speaking
from forecasting.project.forecasts import Forecasts
from forecasting.project.judgement.adjustment import SeriesAdjustment
from forecasting.project.judgement.editing import with_changed
from forecasting.project.project import Project
from forecasting.ui.common import state
from forecasting.ui.common.number_box import number_box
from forecasting.ui.common.options import choice
from forecasting.ui.common.removal import remove_button
from forecasting.ui.common.widgets import text
from forecasting.ui.forecast import adjustment_form, settings

_USES = {"official": msg("Official"), "what-if": msg("What-if"), "off": msg("Off")}


def adjustments_panel(results: Results, document: Document) -> Plot | None:
    """Draw the panel. Return the chart that sets the adjustments beside the model, if any is on."""
    project, words = results.project, Words.of(results.project)
    adjustment_form.new_adjustment(results)
    for place, each in reversed(list(enumerate(Forecasts(project).adjustments(project.series)))):
        name = text(adjustment_name(each.adjustment))
        st.caption(f"**{name}** · {text(_about(each, results, words))}")
        with st.container(horizontal=True, vertical_alignment="center", gap="xsmall"):
            _use_box(each, place)
            key = f"adjustment:{each.series}:{each.adjustment.name}"
            is_open = st.toggle(_("Edit"), key=f"adjustment:{place}:edit")
            remove_button(partial(_remove, each), key)
        if is_open:
            with st.container(horizontal=True, gap="xsmall"):
                adjustment_form.edit_boxes(each, results, f"adjustment:{place}")
    if fared := verdict(results, words):
        st.markdown(text(fared))
    if counts_visitors(words) and (project.setup.spend or not is_trade(project)):
        _spend_box(project, words)
    if not (results.judgement.is_adjusted or any(each.timeline for each in results.alternatives)):
        return None
    with speaking(document.language):
        plot = plots.alternatives(results, Words.of(project))
    official = document.section("adjustments") if results.judgement.is_adjusted else None
    return replace(plot, how_to_read=f"{official.heading}.") if official else plot


def adjustments_in_use(project: Project) -> None:
    """List the official adjustments without any result, so that one that fails can be undone."""
    for place, each in enumerate(Forecasts(project).in_use(project.series)):
        with st.container(horizontal=True, vertical_alignment="center", width=480):
            st.markdown(text(adjustment_name(each.adjustment)), width="stretch")
            _use_box(each, place)


def _use_box(entered: SeriesAdjustment, place: int) -> None:
    choice(
        _("Counts as"),
        _USES,
        entered.adjustment.use,
        lambda use: adjustment_form.change(entered, use=use),
        f"adjustment:{place}:use",
        label_visibility="collapsed",
        width=130,
    )


def _remove(entered: SeriesAdjustment) -> None:
    state.replace(with_changed(state.current(), entered, None))


def _about(entered: SeriesAdjustment, results: Results, words: Words) -> str:
    """Return what an adjustment assumes, and what it adds to the first year that it changes."""
    main, added, held_at = results.timeline, None, None
    for effect in results.judgement.effects:
        if effect.entered == entered:
            added, held_at = effect.added, effect.held_at
    for other in results.alternatives:
        if other.what_if == entered and other.timeline:
            added, held_at = other.timeline.mean - main.mean, other.held_at
    said = list(account(entered, held_at, results, words))
    if added is not None and added.any():
        total = results.first_changed(added)
        size = words.difference(results.measure.added(added, total.periods))
        label = _("Effect on {span}", span=words.span_of(total.periods, short=True))
        said.insert(0, f"{words.change_label(label)}: {size}.")
    return " ".join(said)


def _spend_box(project: Project, words: Words) -> None:
    number_box(
        _("Spend per visitor"),
        project.setup.spend,
        lambda spend: settings.change(spend=spend),
        "adjustment:spend",
        read_spend,
        lambda spend: words.of_money(spend.currency).exact(spend.amount),
        placeholder="US$1200",
        help=_("Optional. It turns arrivals into receipts."),
        width=180,
    )
