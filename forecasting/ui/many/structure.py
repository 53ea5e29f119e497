"""The third tab: which series are totals of which, and correcting that."""

from collections.abc import Iterator

import numpy as np
import pandas as pd
import streamlit as st

from forecasting.core.messages import listed, msg
from forecasting.i18n import _, say
from forecasting.panel import blanks
from forecasting.panel.hierarchy import Hierarchy
from forecasting.project.table_changes import with_totals
from forecasting.ui.common import state
from forecasting.ui.common.grid import grid
from forecasting.ui.common.widgets import action, show_messages, text
from forecasting.ui.many.new_total import offer_a_total
from forecasting.ui.many.subject import Subject

_MOST_ROWS = 1000
_INDENT = "\u2003\u2003"


def view(subject: Subject) -> None:
    data = subject.project.data
    hierarchy = data.hierarchy
    offer_a_total(subject)
    tree, editor = st.columns([3, 2], gap="medium")
    with tree:
        if hierarchy.parts:
            _tree(hierarchy)
        elif not subject.addable:
            st.info(
                _(
                    "No series is the sum of others, and these seem to be rates, averages or "
                    "different measures. Each is forecast alone."
                )
            )
        if hierarchy.parts and hierarchy.outside:
            st.caption(text(_("In no total: {names}.", names=listed(hierarchy.outside, 12))))
        late = hierarchy.estimate_warnings(hierarchy.names)
        show_messages((*hierarchy.warnings, *late), hierarchy.notes)
    with editor:
        if subject.is_sample:
            st.caption(_("With a file of your own, you can correct the totals here."))
        else:
            _editor(hierarchy, is_corrected=data.totals is not None)


def _tree(hierarchy: Hierarchy) -> None:
    recent = hierarchy.table.iloc[-blanks.year_of(hierarchy.table.index) :].sum().to_dict()
    most = max(_MOST_ROWS // len(hierarchy.parts), 3)

    def rows(name: str, depth: int, whole: float) -> Iterator[tuple[str, float, str]]:
        share = 100 * recent[name] / whole if whole > 0 else np.nan
        yield _INDENT * depth + say(hierarchy.title(name)), share, _kind(hierarchy, name)
        parts = hierarchy.parts.get(name, ())
        leaves = [part for part in parts if part not in hierarchy.parts]
        hidden = set(sorted(leaves, key=lambda leaf: -recent[leaf])[most:])
        for part in parts:
            if part not in hidden:
                yield from rows(part, depth + 1, recent[name])
        if hidden:
            yield _INDENT * (depth + 1) + _("and {count:,} more", count=len(hidden)), np.nan, ""

    share = _("Of its total")
    table = pd.DataFrame(
        [row for root in hierarchy.roots for row in rows(root, 0, 0)],
        columns=[_("Series"), share, _("What it is")],
    )
    number = st.column_config.NumberColumn(
        format="%.1f%%",
        width=100,
        help=_("Its share of the total just above it, in the latest year."),
    )
    grid(
        table,
        hide_index=True,
        placeholder="",
        row_height=28,
        height="content" if len(table) < 17 else 500,
        column_config={share: number, _("Series"): st.column_config.TextColumn(width=260)},
    )


def _kind(hierarchy: Hierarchy, name: str) -> str:
    if name in hierarchy.others:
        return _("What the parts leave")
    if name not in hierarchy.parts:
        return ""
    count = len(hierarchy.parts[name])
    if name in hierarchy.second_groupings:
        return _("The same total, in {count:,} parts", count=count)
    if name in hierarchy.made:
        return _("Added: the sum of {count:,}", count=count)
    return _("The total of {count:,}", count=count)


def _editor(hierarchy: Hierarchy, is_corrected: bool) -> None:
    stated = hierarchy.stated
    series = [name for name in hierarchy.table.columns if name not in hierarchy.others]
    st.markdown(_("**Correct a total, or make a group**"))
    total = st.selectbox(
        _("Choose a total, or type a new name, such as ASEAN"),
        list(dict.fromkeys([*hierarchy.roots, *stated, *series])),
        format_func=lambda name: say(hierarchy.title(name)),
        accept_new_options=True,
        key="many:total",
    )
    if total:
        total = total if total in series else total.strip()
        now = stated.get(total, ())
        key = f"many:parts:{hash((total, now))}"
        others = [name for name in series if name != total]
        st.multiselect(
            _("Its parts"),
            others,
            now,
            format_func=lambda name: say(hierarchy.title(name)),
            key=key,
            wrap=len(now) < 25,
            placeholder=_("None"),
        )
        st.caption(
            _(
                "Parts that you add move here from their old total. If they fall short of a "
                "published total, the rest is called Other."
            )
        )
        with st.container(horizontal=True):
            action(
                _("Save the parts"),
                lambda: _correct(hierarchy.with_parts(total, st.session_state[key]), total),
                "many:save-parts",
                type="primary",
            )
            if now:
                remove = hierarchy.with_parts
                action(_("Not a total"), lambda: _correct(remove(total, ())), "many:no-total")
    if is_corrected:
        action(
            _("Undo my corrections"),
            lambda: _correct(None),
            "many:as-found",
            type="tertiary",
            icon=":material/undo:",
        )


def _correct(parts: dict[str, tuple[str, ...]] | None, shown: str = "") -> None:
    state.replace(with_totals(state.current(), parts, shown))
    if shown:
        said = msg("The parts of {total} are saved.", total=shown)
        state.notify(said)
