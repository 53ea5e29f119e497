"""Cards and tables as single HTML elements, which redraw faster than a widget for each cell."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from html import escape

import streamlit as st

from forecasting.charts.ssa.frame import HIGHLIGHT

_RULE = "1px solid rgba(128,128,128,.25)"
STYLE = f"""<style>
.ssa-cards {{display: flex; flex-wrap: wrap; gap: .5rem}}
.ssa-cards div {{flex: 1 1 9.5rem; border: {_RULE}; border-radius: .5rem; padding: .4rem .65rem;
  min-width: 0; overflow-wrap: anywhere}}
.ssa-cards b {{display: block; font-size: 1.05rem; line-height: 1.35}}
.ssa-cards small {{display: block; opacity: .75; font-size: .8rem; line-height: 1.3}}
.ssa-cards :is(summary, p) {{font-size: .8rem; line-height: 1.3; margin-bottom: .2rem}}
.ssa-cards div:has([open]) {{flex-basis: 100%}}
.ssa-table {{width: 100%; border-collapse: collapse; font-size: .875rem}}
.ssa-table :is(td, th) {{border-bottom: {_RULE}; padding: .25rem .5rem; text-align: left}}
.ssa-table .lit {{background: {HIGHLIGHT}}}
.st-key-decompose-tools {{padding-top: 1.75rem}}
.st-key-decompose-list button {{min-height: 2rem}}
.st-key-decompose-list button > div {{justify-content: space-between; width: 100%}}
.st-key-decompose-list button > div > div:first-child {{justify-content: flex-start}}
.st-key-decompose-list .stMarkdown p {{font-size: .875rem; padding: .25rem .8rem}}
.st-key-decompose-columns [role=tablist] {{gap: .8rem}}
.st-key-decompose-columns [role=tabpanel] {{display: none}}
</style>"""


@dataclass(frozen=True)
class Verdict:
    label: str
    value: str
    detail: str
    cautions: tuple[str, ...] = ()


def cards(verdicts: Iterable[Verdict]) -> None:
    boxes = "".join(
        f"<div><small>{escape(v.label)}</small><b>{escape(v.value)}</b>"
        f"<small>{escape(v.detail)}</small>{_folded(v.cautions)}</div>"
        for v in verdicts
    )
    st.html(f'<div class="ssa-cards">{boxes}</div>')


def _folded(cautions: Sequence[str]) -> str:
    if not cautions:
        return ""
    summary = f"<summary>{len(cautions)} caution{'s' * (len(cautions) > 1)}</summary>"
    return f"<details>{summary}{''.join(f'<p>{escape(c)}</p>' for c in cautions)}</details>"


def table(headings: Sequence[str], rows: Iterable[tuple[bool, Sequence[object]]]) -> None:
    """Each row is whether to light it up, and its cells."""
    head = "".join(f"<th>{escape(heading)}</th>" for heading in headings)
    body = "".join(
        ('<tr class="lit">' if is_lit else "<tr>")
        + "".join(f"<td>{escape(str(cell))}</td>" for cell in cells)
        + "</tr>"
        for is_lit, cells in rows
    )
    st.html(f'<table class="ssa-table"><tr>{head}</tr>{body}</table>')
