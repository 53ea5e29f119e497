"""Adding the series up over one level of their labels, such as ports."""

import streamlit as st

from forecasting.core.messages import Text, joined, listed, msg
from forecasting.data.reading.report import quoted
from forecasting.i18n import _, ngettext, say
from forecasting.project.dataset import Dataset, Sum
from forecasting.project.project import Project
from forecasting.project.table_changes import with_table
from forecasting.ui.common import state
from forecasting.ui.common.remembered import remembered
from forecasting.ui.common.widgets import action, text

_BLANKS = {
    "zero": msg("Zero: nothing was recorded"),
    "gap": msg("Unknown: leave a gap in the sum"),
}


def sum_controls(project: Project) -> None:
    """Draw a button that opens the choices, if any level can be summed."""
    data = project.data
    levels = summable(data)
    if levels:
        key = f"data:sum:{len(data.sums)}"  # a new key closes the panel
        with st.popover(_("Sum over a label"), icon=":material/functions:", key=key):
            _choices(project, levels, key)


def summable(data: Dataset) -> list[int]:
    return remembered("data:summable", data, Dataset.summable_levels) if data.levels else []


def _choices(project: Project, levels: list[int], key: str) -> None:
    data = project.data
    titles = {level: _title(data, level) for level in levels}
    st.radio(_("Add up over"), levels, format_func=titles.get, key=f"{key}:level")
    st.radio(
        _("A blank cell is"),
        list(_BLANKS),
        format_func={choice: say(label) for choice, label in _BLANKS.items()}.get,
        key=f"{key}:blanks",
        help=_("Trade tables, such as those of BPS, list a month only where there was trade."),
    )
    action(_("Add up"), lambda: _sum(key), "data:add-up", type="primary")


def _title(data: Dataset, level: int) -> str:
    labels = data.labels_at(level)
    examples = listed([label if len(label) < 25 else quoted(label) for label in labels], most=2)
    name = data.levels[level]
    return f"**{text(name)}**: {text(examples)}" if name else text(examples)


def _sum(key: str) -> None:
    level, blanks = (st.session_state[f"{key}:{name}"] for name in ("level", "blanks"))
    old = state.current()
    state.replace(with_table(old, old.data.summed_over(level, blanks_are_zero=blanks == "zero")))


def sum_notes(data: Dataset) -> None:
    for done in data.sums:
        st.caption(text(joined(_account(done))))


def _account(done: Sum) -> list[Text]:
    lines: list[Text] = [
        _(
            "Summed over {label}: {before:,} series became {after:,}.",
            label=done.label,
            before=done.before,
            after=done.after,
        )
    ]
    if done.blanks and done.blanks_are_zero:
        lines.append(
            ngettext(
                "{count:,} blank cell was counted as zero.",
                "{count:,} blank cells were counted as zero.",
                done.blanks,
            )
        )
    elif done.blanks:
        lines.append(_("A sum has a gap where more than a slight part of it is blank."))
    if done.totals:
        lines.append(
            ngettext(
                "{count:,} series was left out, so that nothing is counted twice.",
                "{count:,} series were left out, so that nothing is counted twice.",
                done.totals,
            )
        )
    if done.rates:
        lines.append(
            ngettext(
                "{count:,} series was left out: rates, shares and prices cannot be added up.",
                "{count:,} series were left out: rates, shares and prices cannot be added up.",
                done.rates,
            )
        )
    return lines
