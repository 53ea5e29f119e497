"""A briefing on the screen. Its text goes out as escaped HTML, which Markdown never reads."""

from html import escape

import streamlit as st

from forecasting.briefing.content import Document, Section
from forecasting.briefing.text.tables import shortened
from forecasting.charts.forecast import briefing_figure
from forecasting.i18n import speaking
from forecasting.reports.html.briefing import parts
from forecasting.ui.common.widgets import chart, show_messages, text

_MOST_ROWS = 400
_STYLE = """<style>
.briefing {font-size: var(--briefing-size, 1.05rem); overflow-wrap: anywhere}
.briefing p {margin: 0 0 .5em; font-size: inherit; max-width: 62em}
.briefing .kicker, .briefing .small, .briefing dl {font-size: .85em; opacity: .75}
.briefing .kicker {margin: 0}
.briefing h1 {font-size: 2.1em; line-height: 1.25; margin: 0 0 .2em; padding: 0}
.briefing .headline {font-size: 1.3em; line-height: 1.4; margin-bottom: .7em}
.briefing .figures {display: flex; flex-wrap: wrap; gap: .8em; margin-bottom: .7em}
.briefing .figures div {flex: 1 1 12em; padding: .6em 1em; border-radius: .5em;
  background: rgba(0, 114, 178, .09)}
.briefing .figures div:only-child {flex-grow: 0; white-space: nowrap}
.briefing .figures span {display: block; font-size: .9em; opacity: .8}
.briefing .figures strong {font-size: 2em; line-height: 1.2}
.briefing .rows {max-height: 58em; max-width: 62em; overflow: auto}
.briefing table {width: 100%; margin-bottom: .4em; border-collapse: collapse;
  font-variant-numeric: tabular-nums; overflow-wrap: normal}
.briefing th, .briefing td {padding: .25em .6em; text-align: right;
  border-bottom: 1px solid rgba(128, 128, 128, .25)}
.briefing tr > :first-child {text-align: left; padding-left: 0}
.briefing .sum {font-weight: bold}
.briefing dl {display: grid; grid-template-columns: max-content 1fr; gap: .1em 1.2em;
  margin: 0; padding: 0}
.briefing dt, .briefing dd {margin: 0; font-size: inherit}
</style>"""
_PRESENTING = """<style>
:root {--briefing-size: 1.3rem}
[data-testid=stSidebar], [data-testid=stHeader], [data-testid=stElementToolbar],
.modebar-container {display: none !important}
.stMain .stMainBlockContainer {padding-top: 1rem}
.stMain [data-testid=stCaptionContainer] p {font-size: 1.1rem}
</style>"""


def style(presenting: bool) -> None:
    st.html(_STYLE + _PRESENTING if presenting else _STYLE)


def opening(document: Document) -> None:
    _html(
        f'<p class="kicker">{escape(document.subtitle)}</p><h1>{escape(document.title)}</h1>'
        f'<p class="headline">{escape(document.headline)}</p>{parts().figures(document.figures)}'
    )
    show_messages(document.warnings)


def heading(words: str) -> None:
    st.subheader(text(words), anchor=False)


def body(section: Section, document: Document, presenting: bool) -> None:
    """All of a section but its heading."""
    figures = str(parts().figures(section.figures)) if section.figures else ""
    if figures or section.paragraphs:
        _html(figures + "".join(f"<p>{escape(said)}</p>" for said in section.paragraphs))
    if section.plots:
        height = 400 if presenting or section.key == "path" else 320
        for number, column in enumerate(st.columns(len(section.plots), gap="large")):
            plot = section.plots[number]
            with speaking(document.language):
                figure = briefing_figure(plot, document.words, height, 17 if presenting else 13)
            with column:
                chart(figure, plot.how_to_read, f"forecast:{section.key}:{number}")
    if section.table:
        with speaking(document.language):
            table = shortened(section.table, _MOST_ROWS)
        _html(f'<div class="rows">{parts().table(table)}</div>')


def record(document: Document) -> None:
    heading(document.record_heading)
    _html(str(parts().record(document.record)))


def _html(markup: str) -> None:
    st.html(f'<div class="briefing">{markup}</div>')
