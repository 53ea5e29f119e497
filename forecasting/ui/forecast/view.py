"""A briefing on the screen. Its text goes out as escaped HTML, which Markdown never reads."""

from base64 import b64encode
from collections.abc import Callable, Mapping
from html import escape

import streamlit as st

from forecasting.briefing.content import Chart, Document, Plot, Section
from forecasting.briefing.text.annex import shortened
from forecasting.charts.forecast import briefing_figure
from forecasting.core.errors import InputError
from forecasting.core.messages import Message, msg
from forecasting.i18n import speaking
from forecasting.project.briefing import Letterhead
from forecasting.reports.export import logo_of
from forecasting.reports.html.briefing import parts
from forecasting.ui.common.options import labelled_tabs
from forecasting.ui.common.widgets import chart, guarded, show_messages, text

# It draws a tab's controls, and may return a chart to show in place of the main one.
SidePanel = Callable[[], Plot | None]

_FINDINGS = msg("Findings")
_PANEL_HEIGHT = 400  # a longer panel scrolls, so that the chart stays beside it
_MOST_ROWS = 400
_STYLE = """<style>
.briefing {font-size: var(--briefing-size, 1rem); overflow-wrap: anywhere}
.briefing p {margin: 0 0 .6em; font-size: inherit; max-width: 62em}
.briefing .small, .briefing .byline {font-size: .85em; opacity: .75}
.briefing .masthead {display: flex; flex-wrap: wrap; gap: 0 1em; align-items: baseline;
  margin-top: .3em; padding-top: .5em; border-top: 1px solid rgba(128, 128, 128, .25)}
.briefing .masthead img {max-height: 2em; max-width: 9em; margin-left: auto; align-self: center}
.briefing h1 {font-size: 1.1em; margin: 0; padding: 0}
.briefing .headline {font-size: 1.65em; font-weight: 700; line-height: 1.25; margin: 0}
.briefing .lead {margin: 0; font-weight: 600}
.briefing .question {margin: 1.4em 0 0; font-weight: 600; opacity: .7}
.briefing .findings > div {margin-bottom: .55em; padding-left: .7em;
  border-left: 3px solid #3A9AD9}
.briefing .findings > div > div {display: flex; flex-flow: row-reverse wrap; gap: 0 .6em;
  justify-content: flex-end; align-items: baseline}
.briefing .findings span {font-size: .9em; opacity: .75}
.briefing .findings strong {font-size: 1.6em; line-height: 1.25}
.briefing .findings p {margin: 0; font-size: .95em; line-height: 1.35}
.briefing .rows {max-height: 58em; max-width: 62em; overflow: auto}
.briefing table {width: 100%; margin-bottom: .4em; border-collapse: collapse; font-size: .92em;
  font-variant-numeric: tabular-nums; overflow-wrap: normal}
.briefing th, .briefing td {padding: .2em .5em; text-align: right;
  border-bottom: 1px solid rgba(128, 128, 128, .25)}
.briefing td + td {white-space: nowrap}
.briefing tr > :first-child {text-align: left; padding-left: 0}
.briefing .sum {font-weight: bold}
.briefing dl {display: grid; grid-template-columns: max-content 1fr; gap: .1em 1.2em;
  margin: 0; padding: 0}
.briefing dt, .briefing dd {margin: 0; font-size: inherit}
.stMain h3 {padding: 0 0 .8rem; font-size: calc(1.35 * var(--briefing-size, 1rem))}
@media (max-width: 640px) {
  .st-key-forecast-top {flex-direction: column-reverse}
  .st-key-heading [data-testid=stCaptionContainer] {display: none}
  .stMain .stMainBlockContainer {padding-inline: 1rem}
  .briefing .headline {font-size: 1.3em}
}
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


def opening(
    document: Document,
    letterhead: Letterhead,
    presenting: bool,
    panels: Mapping[Message, SidePanel],
) -> None:
    """Draw the latest period, the forecast's headline, the findings or a panel, and the chart.

    Outside a presentation the latest period has one line here, so that the forecast stays on the
    same screen as its controls.

    Args:
        document: The briefing.
        letterhead: The institution's logo.
        presenting: Whether the page is in presentation mode.
        panels: The tabs that follow the findings, by name.
    """
    _html(
        f'<div class="masthead"><h1>{escape(document.title)}</h1>'
        f'<span class="byline">{escape(document.byline)}</span>{_logo(letterhead)}</div>'
    )
    if presenting:
        heading(document.latest, with_question=False)
        body(document.latest, document, presenting)
    lead = "" if presenting else f'<p class="lead">{escape(document.latest.heading)}</p>'
    _html(f'{lead}<p class="headline">{escape(document.headline)}</p>')
    words, picture = st.columns([1, 1.75])
    shown = None
    with words:
        names = [_FINDINGS, *panels]
        tabs = labelled_tabs(names, "forecast:side") if panels else []
        with tabs[0] if tabs else st.container():
            _html(str(parts().findings(document.findings)))
        for tab, draw in zip(tabs[1:], panels.values(), strict=True):
            if tab.open:
                with tab, st.container(height=_PANEL_HEIGHT, border=False, gap="xsmall"), guarded():
                    shown = draw()
    with picture:
        _chart(shown or document.chart, document, "opening", 470 if presenting else 330, presenting)
    show_messages(document.warnings)


def overview(section: Section) -> None:
    """Draw a section that is only a table."""
    heading(section)
    _html(f'<div class="rows">{parts().table(section.table)}</div>')


def heading(section: Section, with_question: bool = True) -> None:
    if with_question:
        _html(f'<p class="question">{escape(section.question)}</p>')
    st.subheader(text(section.heading), anchor=False)


def body(section: Section, document: Document, presenting: bool) -> None:
    """Draw all of a section but its heading. A single chart stands beside the text."""
    markup = "".join(f"<p>{escape(said)}</p>" for said in section.paragraphs)
    if section.table:
        with speaking(document.language):
            table = shortened(section.table, _MOST_ROWS)
        markup += f'<div class="rows">{parts().table(table)}</div>'
    if section.facts:
        markup += str(parts().facts(section.facts))
    if len(section.charts) == 1:
        words, *places = st.columns([1, 1.1], gap="medium")
        with words:
            _html(markup)
    else:
        _html(markup)
        places = st.columns([1.7, 1], gap="medium") if section.charts else []
    for number, (each, place) in enumerate(zip(section.charts, places, strict=True)):
        with place:
            _chart(
                each, document, f"{section.key}:{number}", 440 if presenting else 350, presenting
            )


def _logo(letterhead: Letterhead) -> str:
    try:
        content = b64encode(logo_of(letterhead)).decode()
    except InputError:
        return ""  # the downloads say what is wrong with it
    return f'<img alt="" src="data:image/png;base64,{content}">' if content else ""


def _chart(drawn: Chart, document: Document, key: str, height: int, presenting: bool) -> None:
    with speaking(document.language):
        figure = briefing_figure(drawn, height, 17 if presenting else 13)
    with st.container(gap=None):
        chart(figure, drawn.how_to_read, f"forecast:{key}")


def _html(markup: str) -> None:
    if markup:
        st.html(f'<div class="briefing">{markup}</div>')
