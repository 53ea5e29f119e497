"""Choosing one series, among a few or among thousands."""

import streamlit as st

from forecasting.data.reading.totals import FEWEST_VALUES
from forecasting.i18n import _
from forecasting.project.dataset import Dataset
from forecasting.project.project import Project
from forecasting.ui.common import state
from forecasting.ui.common.series_switch import turn_to
from forecasting.ui.common.widgets import bound
from forecasting.ui.data.remembered import remembered
from forecasting.ui.data.sums import sum_controls, sum_notes, summable

_SEARCH = "data:search-for"
_FEW, _LONGEST_LIST = 30, 300  # series
_SHORT_NAME = 30  # letters that fit beside the span


def needs_a_row(data: Dataset) -> bool:
    """Whether the choice of series needs more room than a box beside the span."""
    is_crowded = len(data.columns) > _FEW or max(map(len, data.names)) > _SHORT_NAME
    return is_crowded or bool(data.sums or summable(data))


def series_box(project: Project, options: list[str]) -> None:
    bound(st.selectbox, _("Series"), project.series, turn_to, "data:series", options=options)


def series_row(project: Project) -> None:
    data, options = project.data, project.data.names
    with st.container(horizontal=True, vertical_alignment="bottom"):
        if len(options) > _FEW:
            sought = _sought(data)
            bound(
                st.text_input,
                _("Search the series"),
                sought,
                _search,
                "data:search",
                placeholder=_("Words, in any order"),
                help=_("The list has the largest series first."),
                icon=":material/search:",
                width=220,
            )
            found = matching(data, sought)
            options = list(dict.fromkeys([*found[:_LONGEST_LIST], project.series]))
        with st.container():
            series_box(project, options)
        sum_controls(project, after=lambda: _search(_sought(data)))
    if len(data.columns) > _FEW and (tally := _tally(data, sought, found)):
        st.caption(tally)
    sum_notes(data)


def matching(data: Dataset, sought: str) -> list[str]:
    """The series with enough values whose name or labels hold every word, the largest first."""
    names = remembered("data:by-size", data, _usable_by_size)
    words = sought.casefold().split()
    if not words:
        return names
    texts = {c.name: " ".join((c.name, *c.path)).casefold() for c in data.columns}
    return [name for name in names if all(word in texts[name] for word in words)]


def _usable_by_size(data: Dataset) -> list[str]:
    table = data.table
    sizes = table.abs().sum()[table.count() >= FEWEST_VALUES]
    return list(sizes.sort_values(ascending=False, kind="stable").index)


def _sought(data: Dataset) -> str:
    """A search belongs to the table in which it was typed, and to that table's sums."""
    table, sought = st.session_state.get(_SEARCH, (None, ""))
    return sought if table == _table(data) else ""


def _table(data: Dataset) -> tuple[str, int]:
    return data.name, len(data.unsummed.columns)


def _search(sought: str) -> None:
    """Keep the words, and turn to the best match unless the present series is one."""
    project = state.current()
    st.session_state[_SEARCH] = (_table(project.data), sought)
    found = matching(project.data, sought)
    if found and project.series not in found:
        turn_to(found[0])


def _tally(data: Dataset, sought: str, found: list[str]) -> str:
    usable, lines = len(matching(data, "")), []
    if sought.strip():
        lines.append(_("Series that match: {count:,} of {all:,}.", count=len(found), all=usable))
    if len(found) > _LONGEST_LIST:
        lines.append(
            _(
                "It shows {most} of {count:,}: search for others.",
                most=_LONGEST_LIST,
                count=len(found),
            )
        )
    if short := len(data.columns) - usable:
        lines.append(
            _(
                "Series with fewer than {fewest} values ({count:,}) are not listed.",
                fewest=FEWEST_VALUES,
                count=short,
            )
        )
    return " ".join(lines)
