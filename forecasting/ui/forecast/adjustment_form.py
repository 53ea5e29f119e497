"""The form that adds an adjustment, and the boxes that change one."""

from collections.abc import Callable
from functools import partial
from typing import Any, TypeAlias

import streamlit as st
from streamlit.delta_generator import DeltaGenerator

from forecasting.briefing.amounts import read_size, read_year_figure
from forecasting.briefing.default_names import adjustment_name, default_adjustment_name
from forecasting.briefing.episodes import Episode, episodes, past_of
from forecasting.briefing.results import Results
from forecasting.briefing.words import Words
from forecasting.core.errors import InputError
from forecasting.core.messages import Text, distinct, msg
from forecasting.data.shocks.old_level import losses
from forecasting.i18n import _, say
from forecasting.models.base import MAX_HORIZON
from forecasting.project.forecasts import Forecasts
from forecasting.project.judgement.adjustment import Adjustment, SeriesAdjustment
from forecasting.project.judgement.editing import with_adjustment, with_changed
from forecasting.project.project import Project
from forecasting.ui.common import state
from forecasting.ui.common.number_box import number_box
from forecasting.ui.common.options import choice
from forecasting.ui.common.widgets import action, bound

_KINDS = {
    "step": msg("Lasting step"),
    "ramp": msg("Gradual ramp"),
    "one-off": msg("One-off"),
    "fading": msg("Fading shock"),
    "year": msg("A year's figure"),
}
_LENGTHS = {
    "ramp": msg("To reach it"),
    "one-off": msg("Lasts"),
    "fading": msg("To fade"),
}
_MOST_STARTS = 400
_Terms: TypeAlias = Callable[[], dict[str, Any]]  # reads some boxes, as fields of an adjustment


def new_adjustment(results: Results) -> None:
    """Draw the form. What it adds is a what-if, until the user makes it official."""
    words, titles = Words.of(results.project), _adjustable(results.project)
    row, series = _row(), results.project.series
    place = row.container()
    if len(titles) > 1:
        key = f"adjustment:on:{series}"
        series = row.selectbox(
            _("Applies to"), list(titles), format_func=titles.__getitem__, key=key
        )
    project = results.project.on(series)
    falls = (
        {} if project.quantity.floor is None else {str(it.first): it for it in episodes(project)}
    )
    kinds = {key: say(name) for key, name in _KINDS.items()} | {
        key: _("Replay: {name} ({date})", name=each.name, date=words.date(each.first, short=True))
        for key, each in falls.items()
    }
    if not results.timeline.open_years:
        del kinds["year"]
    kind = place.selectbox(
        _("Adjustment"), list(kinds), format_func=kinds.__getitem__, key="adjustment:kind"
    )
    first, *places = st.columns([1.3, 1, 1.15] if kind in _LENGTHS else 2, gap="xsmall")
    if kind == "year":
        terms = _figure_box(project, *places)
    elif kind in falls:
        terms = partial(_replay_terms, project, falls[kind])
    else:
        terms = _size_boxes(kind, project, words, *places)
    start = _start_box(results, words, kind, first)
    with _row():
        st.text_input(
            _("Name"),
            key="adjustment:name",
            max_chars=70,
            placeholder=_("Name, such as New route"),
            label_visibility="collapsed",
        )
        action(
            _("Add"),
            lambda: _add(series, start(), **terms()),
            "adjustment:add",
            icon=":material/add:",
        )


def edit_boxes(entered: SeriesAdjustment, results: Results, key: str) -> None:
    """Draw boxes that change an adjustment's name, start, size and length at once."""
    adjustment, project = entered.adjustment, results.project.on(entered.series)
    words = Words.of(project)

    def put(field: str) -> Callable[[Any], None]:
        return lambda value: change(entered, **{field: value})

    name = say(adjustment_name(adjustment))
    bound(st.text_input, _("Name"), name, partial(_rename, entered), f"{key}:name", max_chars=80)
    if adjustment.kind == "year":
        number_box(
            _("Figure for {year}", year=str(adjustment.year)),
            adjustment.size,
            lambda size: None if size is None else change(entered, size=size),
            f"{key}:size",
            partial(read_year_figure, project=project),
            words.exact,
        )
        return
    first = adjustment.first(project.data.freq)
    starts = _starts(results, words) | {str(first): words.date(first, short=True)}
    choice(_("Starts in"), dict(sorted(starts.items())), str(first), put("start"), f"{key}:start")
    if adjustment.kind != "replay":
        number_box(
            _("Size"),
            (adjustment.size, adjustment.in_percent),
            lambda size: change(entered, size=size[0], in_percent=size[1]) if size else None,
            f"{key}:size",
            partial(read_size, project=project),
            lambda size: _typed_size(words, *size),
        )
    if adjustment.kind in _LENGTHS:
        label = _length_label(adjustment.kind, words)
        box = partial(st.number_input, min_value=1, max_value=MAX_HORIZON, step=1)
        bound(box, label, adjustment.length, put("length"), f"{key}:length")


def change(entered: SeriesAdjustment, **fields: Any) -> None:
    """Change some fields of an adjustment, as the project holds it now."""
    project = state.current()
    for each in project.setup_of(entered.series).adjustments:
        if each.name == entered.adjustment.name:
            state.replace(with_changed(project, entered, each.but(**fields)))


def _row() -> DeltaGenerator:
    return st.container(horizontal=True, vertical_alignment="bottom", gap="xsmall")


def _adjustable(project: Project) -> dict[str, str]:
    """Return the titles of the open series and its parts, by name."""
    forecasts, name = Forecasts(project), project.series
    family = forecasts.family(name)
    outer = name if name in family.names else family.top
    inside = (each for each in family.names if each != outer and family.holds(outer, each))
    parts = [each for each in inside if each != family.top and not forecasts.has_ended(each)]
    return {each: say(forecasts.hierarchy.title(each)) for each in (outer, *parts)}


def _starts(results: Results, words: Words) -> dict[str, str]:
    """Return the labels of the open periods, after those of the last year that is published."""
    begun = results.timeline.past.index[1:][-words.calendar.per_year :]
    periods = begun.append(results.timeline.mean.index[:_MOST_STARTS])
    return {str(period): words.date(period, short=True) for period in periods}


def _start_box(
    results: Results, words: Words, kind: str, place: DeltaGenerator
) -> Callable[[], str]:
    """Draw the choice of a first period or of a year, and return the function that reads it."""
    first = str(results.timeline.mean.index[0])
    if kind == "year":
        key, years = "adjustment:year", [str(each.year) for each in results.timeline.open_years]
        place.selectbox(_("Year"), years, key=key)
    else:
        # With new data it is a new box, or it would stay on a period that is now published.
        key, starts = f"adjustment:start:{first}", _starts(results, words)
        usual = list(starts).index(first)
        place.selectbox(_("Starts in"), list(starts), usual, starts.__getitem__, key=key)
    return lambda: st.session_state[key]


def _size_boxes(kind: str, project: Project, words: Words, *places: DeltaGenerator) -> _Terms:
    """Draw the boxes for a size and any length."""
    if words.measure.percent:
        example, about = "+2", _("In percentage points. Use a minus sign for a fall.")
    else:
        example = "+5%" if project.quantity.floor is not None else ""
        about = _(
            "A percentage, or an amount for each {period}. Use a minus sign for a fall.",
            period=words.calendar.noun,
        )
    places[0].text_input(_("Size"), key="adjustment:size", placeholder=example, help=about)
    length_key = f"adjustment:length:{kind}"
    if kind in _LENGTHS:
        usual = 1 if kind == "one-off" else max(words.calendar.horizon // 2, 1)
        places[1].number_input(_length_label(kind, words), 1, MAX_HORIZON, usual, key=length_key)

    def terms() -> dict[str, Any]:
        size, in_percent = read_size(_typed("adjustment:size"), project)
        length = st.session_state.get(length_key, 1)
        return {"kind": kind, "size": size, "in_percent": in_percent, "length": length}

    return terms


def _figure_box(project: Project, place: DeltaGenerator) -> _Terms:
    """Draw the box for a year's total or average."""
    label = _("Total") if Forecasts(project).quantity(project.series).is_summed else _("Average")
    place.text_input(label, key="adjustment:figure")
    return lambda: {"kind": "year", "size": read_year_figure(_typed("adjustment:figure"), project)}


def _replay_terms(project: Project, fall: Episode) -> dict[str, Any]:
    return {
        "kind": "replay",
        "name": fall.name,
        "in_percent": True,
        "replay": [-loss for loss in losses(past_of(project), fall.first, fall.last)],
        "replay_from": str(fall.first),
    }


def _length_label(kind: str, words: Words) -> str:
    return f"{say(_LENGTHS[kind])} ({say(words.calendar.nouns)})"


def _typed(key: str) -> str:
    if not (entry := str(st.session_state[key]).strip()):
        raise InputError("Type the adjustment's size first.")
    return entry


def _typed_size(words: Words, size: float, in_percent: bool) -> str:
    """Return a size in a form that `read_size` reads back."""
    return f"{words.all_digits(size)}%" if in_percent else words.exact(size).removesuffix("%")


def _add(series: str, start: str, name: Text = "", **terms: Any) -> None:
    project, adjustment = state.current(), Adjustment.build(name="-", start=start, **terms)
    name = (
        st.session_state["adjustment:name"].strip() or name or default_adjustment_name(adjustment)
    )
    taken = (adjustment_name(each) for setup in project.setups for each in setup.adjustments)
    (name,) = distinct([str(name)[:70]], taken)
    state.replace(with_adjustment(project, series, adjustment.but(name=str(name))))
    st.session_state.update(dict.fromkeys(("adjustment:name", "adjustment:size"), ""))


def _rename(entered: SeriesAdjustment, name: str) -> None:
    if not name.strip():
        raise InputError("Give the adjustment a name.")
    change(entered, name=name.strip())
