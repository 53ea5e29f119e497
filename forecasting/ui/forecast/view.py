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

SCREEN_HEIGHT = 620  # pixels, which leave room for the controls at 1280 x 720
_OUTLOOK, _NO_SECTION = msg("The outlook"), Section("", "", "")
_PANEL_HEIGHT = 400  # a longer panel scrolls, so that the chart stays beside it
_MOST_ROWS = 400
_STYLE = """<style>
.briefing {overflow-wrap: anywhere}
.briefing p {margin: 0 0 .6em; font-size: inherit; max-width: 62em}
.briefing .small, .briefing .byline {font-size: .85em; opacity: .75}
.briefing .masthead {display: flex; flex-wrap: wrap; gap: 0 1em; align-items: baseline;
  margin-top: .3em; padding-top: .5em; border-top: 1px solid rgba(128, 128, 128, .25)}
.briefing .masthead img {max-height: 2em; max-width: 9em; margin-left: auto; align-self: center}
.briefing h1 {font-size: 1.1em; margin: 0; padding: 0}
.briefing .headline {font-size: 1.65em; font-weight: 700; line-height: 1.25; margin: 0}
.briefing .lead {margin: 0; font-weight: 600}
.briefing .question {margin: 1.4em 0 0; font-weight: 600; opacity: .7}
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
.stMain h3 {padding: 0 0 .8rem; font-size: 1.35rem}
@media (max-width: 640px) {
  .st-key-forecast-top {flex-direction: column-reverse}
  .st-key-heading [data-testid=stCaptionContainer] {display: none}
  .stMain .stMainBlockContainer {padding-inline: 1rem}
  .briefing .headline {font-size: 1.3em}
}
</style>"""


def style() -> None:
    st.html(_STYLE)


def opening(
    sections: Mapping[str, Section],
    document: Document,
    letterhead: Letterhead,
    panels: Mapping[Message, SidePanel],
) -> None:
    """Draw the latest period's heading, the outlook, and the main chart beside some tabs.

    Args:
        sections: The briefing's sections under the user's headings, by key.
        document: The briefing.
        letterhead: The institution's logo.
        panels: The tabs that follow the outlook's, by name.
    """
    outlook = sections["outlook"]
    *others, main = (*outlook.charts, *sections.get("months", _NO_SECTION).charts)
    _masthead(document.title, document.byline, letterhead)
    _html(
        f'<p class="lead">{escape(sections["latest"].heading)}</p>'
        f'<p class="headline">{escape(outlook.heading)}</p>'
    )
    words, picture = st.columns([1, 1.6])
    shown = None
    with words:
        first, *tabs = labelled_tabs([_OUTLOOK, *panels], "forecast:side")
        with first.container(gap=None):
            _html(f"<p>{escape(' '.join(outlook.summary))}</p>")
            for each in others:
                _chart(each, document, "years", 230, 12)
        for tab, draw in zip(tabs, panels.values(), strict=True):
            if tab.open:
                with tab, st.container(height=_PANEL_HEIGHT, border=False, gap="xsmall"), guarded():
                    shown = draw()
    with picture:
        _chart(shown or main, document, "opening", 360)
    show_messages(outlook.warnings)


def screen(section: Section, document: Document, letterhead: Letterhead) -> None:
    """Draw one section in short, in type large enough for a room."""
    _masthead(document.title, section.question, letterhead)
    _html(f'<p class="headline">{escape(section.heading)}</p>')
    warnings = "".join(f'<p class="small">{escape(said)}</p>' for said in section.warnings)
    if not section.charts:
        _html(_markup(section, document) + warnings)
        return
    picture, words = st.columns([2, 1], gap="medium", vertical_alignment="center")
    with words:
        _html(_markup(section, document) + warnings)
    with picture:
        _chart(section.charts[0], document, "screen", 430, 18)


def heading(section: Section, with_question: bool = True) -> None:
    if with_question:
        _html(f'<p class="question">{escape(section.question)}</p>')
    st.subheader(text(section.heading), anchor=False)


def body(section: Section, document: Document) -> None:
    """Draw all of a section but its heading. A single chart stands beside the text."""
    if len(section.charts) == 1:
        words, *places = st.columns([1, 1.3], gap="medium")
        with words:
            _html(_markup(section, document))
    else:
        _html(_markup(section, document))
        places = st.columns([1.7, 1], gap="medium") if section.charts else []
    for number, (each, place) in enumerate(zip(section.charts, places, strict=True)):
        with place:
            _chart(each, document, f"{section.key}:{number}", 300)


def _markup(section: Section, document: Document) -> str:
    markup = "".join(f"<p>{escape(said)}</p>" for said in section.paragraphs)
    if section.table:
        with speaking(document.language):
            table = shortened(section.table, _MOST_ROWS)
        markup += f'<div class="rows">{parts().table(table)}</div>'
    return markup + (str(parts().facts(section.facts)) if section.facts else "")


def _masthead(title: str, byline: str, letterhead: Letterhead) -> None:
    _html(
        f'<div class="masthead"><h1>{escape(title)}</h1>'
        f'<span class="byline">{escape(byline)}</span>{_logo(letterhead)}</div>'
    )


def _logo(letterhead: Letterhead) -> str:
    try:
        content = b64encode(logo_of(letterhead)).decode()
    except InputError:
        return ""  # the downloads say what is wrong with it
    return f'<img alt="" src="data:image/png;base64,{content}">' if content else ""


def _chart(drawn: Chart, document: Document, key: str, height: int, font: int = 13) -> None:
    with speaking(document.language):
        figure = briefing_figure(drawn, height, font)
    with st.container(gap=None):
        chart(figure, drawn.how_to_read, f"forecast:{key}")


def _html(markup: str) -> None:
    if markup:
        st.html(f'<div class="briefing">{markup}</div>')
