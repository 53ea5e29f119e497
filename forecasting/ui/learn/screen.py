"""A stage on the page. Its charts take whatever height the words leave, so nothing scrolls."""

from typing import Any

import streamlit as st

from forecasting.i18n import _
from forecasting.ui.common import projector
from forecasting.ui.common.widgets import guarded, plot, text
from forecasting.ui.learn.lesson import Panel, Slide, Stage

# On a narrow screen the columns stack, so the page scrolls and each picture has a fixed height.
STYLE = """<style>
.stMainBlockContainer {padding-bottom: .5rem !important}
[data-testid=stLayoutWrapper]:has(> .st-key-screen) {height: auto; flex: none}
.st-key-screen {gap: .5rem; overflow: visible; flex: none; height: auto !important}
.st-key-screen :is([data-testid=stMarkdownContainer], [data-testid=stCaptionContainer]),
.st-key-screen p {margin-bottom: 0}
.st-key-screen [data-testid=stCaptionContainer] {opacity: .85}
:is(.st-key-body, .st-key-pictures) > [data-testid=stLayoutWrapper] {flex: 1 1 auto}
.st-key-body .stColumn > div {gap: .4rem}
.st-key-heading .stElementContainer:has(.stSelectbox) {width: 13rem; flex: none}
.st-key-controls {gap: .3rem}
.st-key-controls .stSlider > div > div {padding-block: 1.55rem .5rem}
.st-key-controls .stMetric > div {display: flex; justify-content: space-between}
.st-key-controls [data-testid=stMetricValue] {font-size: 1.3rem; padding: 0; flex: none}
.st-key-controls [data-testid=stButtonGroup] > div {gap: .2rem}
.st-key-controls [data-testid=stButtonGroup] button {padding-inline: .55rem}
.st-key-findings {border-left: 4px solid #0072B2; padding: .25rem .6rem;
  background: rgba(0,114,178,.08)}
.st-key-pictures .stElementContainer {position: relative; min-height: 9rem; flex: 1 1 0}
.st-key-pictures .stElementContainer > * {position: absolute; inset: 0}
@media (min-width: 641px) {
  .st-key-screen {height: calc(100vh - var(--above, 2.6rem) - .5rem) !important; min-height: 33rem}
}
@media (max-width: 640px) {
  .st-key-pictures .stElementContainer {min-height: 20rem}
}
</style>"""


def show(stage: Stage, lesson: str) -> None:
    idea = st.container()
    with st.container(key="body", height="stretch"):
        left, right = st.columns([1, 3.3])
    controls, values = left.container(key="controls"), dict[str, Any]()
    with controls:
        for control in stage.controls:
            values[control.name] = control.draw(lesson, values)
    with right, guarded():
        slide = stage.slide(**values)
        idea.markdown(slide.idea)
        for label, score in slide.scores.items():
            controls.metric(label, _("{score:,.1f}%", score=score))
        _panels(slide, f"learn:{lesson}:{stage.name}")
        st.container(key="findings").markdown(" ".join(slide.findings))


def _panels(slide: Slide, name: str) -> None:
    widths = [panel.width for panel in slide.panels]
    with st.container(key="pictures", height="stretch"):
        for place, column in enumerate(st.columns(widths)):
            with column:
                _picture(slide.panels[place], f"picture:{place}", f"{name}:{place + 1}")
    for panel, column in zip(slide.panels, st.columns(widths), strict=True):
        column.caption(text(panel.how_to_read))


def _picture(panel: Panel, key: str, name: str) -> None:
    if isinstance(panel.content, str):
        st.html(panel.content)
    else:
        plot(projector.sized(panel.content), key, name=name, height="stretch")
