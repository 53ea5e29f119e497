"""A file's sheet, coloured by what each cell was taken for, on which the user can mark cells."""

from collections.abc import Callable
from functools import partial

import numpy as np
import pandas as pd
import streamlit as st

from forecasting.core.errors import InputError
from forecasting.core.messages import joined, listed, msg, named
from forecasting.data.reading import RawSheet, ReadOptions
from forecasting.data.reading.formats.ranges import CellRange, column_number, parse_ranges
from forecasting.data.reading.options import MARKS
from forecasting.data.reading.report import CellRole
from forecasting.i18n import _, say
from forecasting.ui.common.grid import grid
from forecasting.ui.common.widgets import action, bound, swatch, text
from forecasting.ui.data.uploads import Upload

ReadAgain = Callable[[ReadOptions], None]

# Okabe and Ito's colours, which people who are colour-blind can tell apart.
_LEGEND = {
    CellRole.DATE: ("#56B4E9", msg("Dates")),
    CellRole.LABEL: ("#F0E442", msg("Names")),
    CellRole.VALUE: ("#009E73", msg("Values")),
    CellRole.LEFT_OUT: ("#999999", msg("Left out")),
    CellRole.UNEXPLAINED: ("#D55E00", msg("Not understood")),
}
_ROLES = dict(zip(MARKS, (CellRole.DATE, CellRole.LABEL, CellRole.VALUE), strict=True))
_SHEET, _CELLS = "data:cells", "data:selection"
_COVER = 60  # cells; a sheet with no more is seldom the table
_HEIGHT = 270  # of the sheet, in pixels


def marking_row(upload: Upload, read_again: ReadAgain) -> RawSheet:
    """Draw the choice of sheet and the buttons that mark cells, and return the chosen sheet."""
    sheet = _sheet_choice(upload, read_again) if len(upload.sheets) > 1 else upload.sheets[0]
    if selected := _selected(sheet):
        prompt = msg("Mark {cells} as:", cells=listed(map(str, selected), most=2))
    else:
        prompt = msg("Select cells, and mark them as:")
    st.caption(text(prompt), width="content")
    for kind, role in _ROLES.items():
        mark = partial(_mark, upload, sheet, kind, read_again)
        action(swatch(*_LEGEND[role]), mark, f"data:mark:{kind}")
    if upload.options.has_marks:
        cleared = upload.options.but(sheet=None, **dict.fromkeys(MARKS))
        action(_("Clear marks"), partial(read_again, cleared), "data:mark:clear", type="tertiary")
    return sheet


def sheet_grid(upload: Upload, sheet: RawSheet) -> None:
    """Draw a sheet with its colours, and their legend."""
    roles = np.where(sheet.roles == CellRole.NOTE, CellRole.LEFT_OUT, sheet.roles)
    if upload.problem and upload.options.sheet in (None, sheet.name):  # so far there are only marks
        for kind, role in reversed(_ROLES.items()):
            for marked in parse_ranges(getattr(upload.options, kind)):
                roles[marked.cells] = role
    styles = np.full(roles.shape, "", object)
    for role, (hue, _name) in _LEGEND.items():
        styles[roles == role] = f"background-color: {hue}55"
    grid(
        sheet.cells.style.apply(lambda _cells: styles, axis=None),
        height=_HEIGHT,
        row_height=26,
        key=_selection_key(sheet),
        on_select="rerun",
        selection_mode=["multi-cell", "multi-column"],
    )
    legend = [swatch(*each) for role, each in _LEGEND.items() if (roles == role).any()]
    if sheet.shape != roles.shape:
        legend.append(
            text(_("Only the first cells are shown. Marks go on as far as the dates do."))
        )
    st.caption("&ensp;".join(legend))


def table_preview(table: pd.DataFrame) -> None:
    """Draw a table's first series, over its last periods."""
    shown = table.iloc[-500:, :12]
    numbers = dict.fromkeys(shown, st.column_config.NumberColumn(format="%,.12g"))
    shown = shown.set_axis(shown.index.astype(str)).rename_axis(_("Period"))
    grid(shown, height=_HEIGHT, row_height=26, placeholder="", column_config=numbers)


def _sheet_choice(upload: Upload, read_again: ReadAgain) -> RawSheet:
    sheets, options = upload.sheets, upload.options
    several_files = len({sheet.file for sheet in sheets}) > 1

    def title(place: int) -> str:
        file = named(sheets[place].file) if several_files or not sheets[place].name else ""
        return say(joined([file, sheets[place].name], ", "))

    def show(place: int) -> None:
        st.session_state[f"{_SHEET}:shown"] = upload.sources, place
        if options.sheet and sheets[place].name:
            read_again(options.but(sheet=sheets[place].name))

    sources, place = st.session_state.get(f"{_SHEET}:shown", (None, 0))
    is_stale = sources is not upload.sources or place >= len(sheets)
    if is_stale or options.sheet not in (None, sheets[place].name):
        place = max(range(len(sheets)), key=lambda at: _interest(sheets[at], options))
    how = {"format_func": title, "label_visibility": "collapsed", "width": 170}
    bound(st.selectbox, _("Sheet"), place, show, _SHEET, options=range(len(sheets)), **how)
    if name := sheets[place].name:
        bound(
            st.checkbox,
            _("Only this sheet"),
            bool(options.sheet),
            lambda is_only: read_again(options.but(sheet=name if is_only else None)),
            "data:option:sheet",
            help=_("Otherwise every sheet is read, with the same marks."),
        )
    return sheets[place]


def _interest(sheet: RawSheet, options: ReadOptions) -> tuple[bool, ...]:
    """Return a key by which the sheet that most needs a look is shown first."""
    has = [bool((sheet.roles == role).any()) for role in (CellRole.UNEXPLAINED, CellRole.VALUE)]
    return sheet.name == options.sheet, *has, sheet.roles.size > _COVER


def _selection_key(sheet: RawSheet) -> str:
    return f"{_CELLS}:{sheet.file}:{sheet.name}"


def _selected(sheet: RawSheet) -> list[CellRange]:
    """Return the range of cells, or the whole columns, that the user has selected.

    A selection that reaches the edge of what is shown goes on to the edge of the sheet.
    """
    selection = st.session_state.get(_selection_key(sheet), {}).get("selection", {})
    if cells := [(row, column_number(letters)) for row, letters in selection.get("cells", ())]:
        ends = np.max(cells, axis=0) + 1
        ends = np.where(ends == sheet.roles.shape, sheet.shape, ends)
        return [CellRange(*np.min(cells, axis=0).tolist(), *(ends - 1).tolist())]
    columns = map(column_number, selection.get("columns", ()))
    return [CellRange(0, column, sheet.shape[0] - 1, column) for column in columns]


def _mark(upload: Upload, sheet: RawSheet, kind: str, read_again: ReadAgain) -> None:
    """Add the selected cells to the marks of one kind. They replace any that they overlap."""
    new = _selected(sheet)
    if not new:
        raise InputError("First drag across some cells of the sheet.")
    options, marks = upload.options, {}
    for each in MARKS:
        old = [it for it in parse_ranges(getattr(options, each)) if it not in new]
        if each == kind:
            old = [*(it for it in old if not any(map(it.overlaps, new))), *new]
        marks[each] = ",".join(map(str, old))
    is_first = not options.has_marks and len({each.name for each in upload.sheets}) > 1
    read_again(options.but(**marks, sheet=(sheet.name or None) if is_first else options.sheet))
