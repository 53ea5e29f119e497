"""Cards and tables as single HTML elements, which redraw faster than a widget for each cell."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from html import escape
from typing import Literal

import streamlit as st

from forecasting.charts.ssa.colouring import HIGHLIGHT
from forecasting.core.messages import Text
from forecasting.i18n import ngettext, say

Tone = Literal["good", "fair", "poor", "plain"]
_MARKS = {"good": "✓ ", "fair": "△ ", "poor": "✕ ", "plain": ""}
_RULE = "1px solid rgba(128,128,128,.25)"
STYLE = f"""<style>
.ssa-cards {{display: flex; flex-wrap: wrap; gap: .5rem}}
.ssa-cards div {{flex: 1 1 7.5rem; border: {_RULE}; border-radius: .5rem; padding: .3rem .6rem;
  min-width: 0; overflow-wrap: anywhere}}
.ssa-cards .wide {{flex: 2 1 15rem}}
.ssa-cards .good {{border-left: 4px solid #009E73}}
.ssa-cards .fair {{border-left: 4px solid #E69F00}}
.ssa-cards .poor {{border-left: 4px solid #D55E00; background: rgba(213,94,0,.1)}}
.ssa-cards b {{display: block; font-size: 1rem; line-height: 1.35}}
.ssa-cards small {{display: block; opacity: .8; font-size: .78rem; line-height: 1.3}}
.ssa-cards :is(summary, p) {{font-size: .78rem; line-height: 1.3; margin-bottom: .2rem}}
.ssa-cards div:has([open]) {{flex-basis: 100%}}
.ssa-rows {{max-height: 19rem; overflow: auto}}
.ssa-table {{width: 100%; border-collapse: collapse; font-size: .875rem}}
.ssa-table :is(td, th) {{border-bottom: {_RULE}; padding: .2rem .5rem; text-align: left}}
.ssa-table .figure {{text-align: right; font-variant-numeric: tabular-nums}}
.ssa-table .lit {{background: {HIGHLIGHT}}}
</style>"""


@dataclass(frozen=True)
class Card:
    label: Text
    value: Text
    details: tuple[Text, ...] = ()
    tone: Tone = "plain"
    warnings: tuple[Text, ...] = ()
    is_wide: bool = False
    about: Text = ""  # shown under the pointer


def cards(shown: Iterable[Card]) -> None:
    st.html(f'<div class="ssa-cards">{"".join(map(_card, shown))}</div>')


def table(
    headings: Sequence[Text],
    rows: Iterable[tuple[bool, Sequence[Text]]],
    figures: Sequence[int] = (),
) -> None:
    """Return an HTML table. A row is (highlighted, cells); `figures` are right-aligned columns."""

    def cells(tag: str, texts: Sequence[Text]) -> str:
        kinds = (' class="figure"' if column in figures else "" for column in range(len(texts)))
        return "".join(
            f"<{tag}{kind}>{_safe(t)}</{tag}>" for kind, t in zip(kinds, texts, strict=True)
        )

    body = "".join(
        f'<tr class="{"lit" if lit else ""}">{cells("td", row)}</tr>' for lit, row in rows
    )
    head = f"<tr>{cells('th', headings)}</tr>"
    st.html(f'<div class="ssa-rows"><table class="ssa-table">{head}{body}</table></div>')


def _card(card: Card) -> str:
    details = "".join(f"<small>{_safe(detail)}</small>" for detail in card.details)
    kind = f"{card.tone} wide" if card.is_wide else card.tone
    if card.warnings:
        count = ngettext("{count} warning", "{count} warnings", len(card.warnings))
        each = "".join(f"<p>{_safe(warning)}</p>" for warning in card.warnings)
        details += f"<details><summary>{count}</summary>{each}</details>"
    about, sign = (f' title="{_safe(card.about)}"', " (?)") if card.about else ("", "")
    return (
        f'<div class="{kind}"{about}><small>{_safe(card.label)}{sign}</small>'
        f"<b>{_MARKS[card.tone]}{_safe(card.value)}</b>{details}</div>"
    )


def _safe(words: Text) -> str:
    return escape(say(words))
