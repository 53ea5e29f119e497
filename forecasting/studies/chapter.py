"""A study as the sections of a document, in the language being spoken."""

import textwrap
from collections.abc import Iterator
from itertools import pairwise

from forecasting.briefing.content import (
    Block,
    Caption,
    Equation,
    Figure,
    Listing,
    Section,
    Table,
)
from forecasting.core.messages import Message, Text
from forecasting.i18n import _, ngettext, say
from forecasting.studies import cells
from forecasting.studies.analysis import Analysis, NumberedTable
from forecasting.studies.script import DATA_FILE, script_of
from forecasting.studies.working import MethodText, WorkingFigure, WorkingSection
from forecasting.version import __version__

_LAST_ROWS = 3  # shown after the gap in a long table
_LONGEST_CELL = 300  # characters
_GAP = "⋮"


def chapter_of(analysis: Analysis) -> tuple[Section, ...]:
    """Return the methods, the data, the model, the results, the references and the script."""
    numbers = {figure.key: number for number, figure in enumerate(analysis.figures, 1)}

    def blocks(section: WorkingSection) -> Iterator[Block]:
        for item in section.items:
            if isinstance(item, Message):
                yield say(item)
            elif isinstance(item, WorkingFigure):
                caption = Caption(_("Figure"), numbers[item.key], say(item.caption), say(item.lead))
                yield Figure(item.draw(), caption, say(item.note))
            elif item.printed_rows:
                yield _table(analysis.tables[item.key])

    def filled(sections: list[WorkingSection]) -> Iterator[Section]:
        each = (_section(section.title, *blocks(section)) for section in sections)
        return (section for section in each if section.blocks)

    methods = analysis.methods
    works = sorted({work.entry for method in methods for work in method.sources})
    return (
        _section(_("Summary"), say(analysis.summary)),
        _section(_("Methods"), *map(_method, methods)),
        *(_section(title, *filled(sections)) for title, sections in analysis.chapters.items()),
        _section(_("References"), Listing("references", tuple(works))),
        _section(_("Reproducing this study"), *_script(analysis)),
    )


def _section(heading: Text, *blocks: Block) -> Section:
    return Section("", "", say(heading), blocks=blocks)


def _method(method: MethodText) -> Section:
    blocks: list[Block] = [it if isinstance(it, Equation) else say(it) for it in method.text]
    if names := [work.name for work in method.sources]:
        cited = ngettext(
            "Source: {works}.", "Sources: {works}.", len(names), works="; ".join(names)
        )
        blocks.append(cited)
    return _section(method.title, *blocks)


def _table(numbered: NumberedTable) -> Table:
    """Round a table, and leave out the middle of a long one."""
    table = numbered.table
    frame, note = cells.flattened(table.frame), say(table.note)
    count = len(frame)
    is_cut = count > table.printed_rows
    first = table.printed_rows // 2 - _LAST_ROWS
    if is_cut:
        # The first rows may all lack a model's values, and would then show nothing.
        complete = int(frame.iloc[: count - first - _LAST_ROWS].notna().all(axis=1).argmax())
        start = complete if complete >= first else 0
        frame = frame.iloc[[*range(start, start + first), *range(count - _LAST_ROWS, count)]]
        note = " ".join([note, _("The workbook has all {count:,} rows.", count=count)]).strip()
    text = cells.written(frame, table.has_unlike_rows)
    rows = [
        tuple(
            textwrap.shorten(c, _LONGEST_CELL, placeholder=" …") if len(c) > _LONGEST_CELL else c
            for c in row
        )
        for row in text.itertuples(index=False)
    ]
    if is_cut:
        rows.insert(first, (_GAP,) * text.shape[1])
    if table.frame.index.nlevels > 1:  # an outer label is written once
        rows[1:] = [
            ("" if row[0] == above[0] else row[0], *row[1:]) for above, row in pairwise(rows)
        ]
    labels = table.frame.index.nlevels
    words = (
        p for p, (_name, c) in enumerate(frame.items()) if p < labels or not cells.holds_numbers(c)
    )
    caption = Caption(_("Table"), int(numbered.number), say(table.caption), say(table.lead))
    return Table(tuple(text.columns), tuple(rows), (), note, caption, tuple(words))


def _script(analysis: Analysis) -> Iterator[Block]:
    yield _(
        "This study was made with Eigencast {version}. Its ZIP file holds the data as {file}, the "
        "workbook with every table in full, the figures, and a Python script that makes them all "
        "again.",
        version=__version__,
        file=DATA_FILE,
    )
    yield Listing("program", tuple(script_of(analysis).splitlines()))
