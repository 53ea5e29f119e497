"""The switch that hides the sidebar and enlarges a page for a projector. It is in the address."""

import plotly.graph_objects as go
import streamlit as st

from forecasting.i18n import _
from forecasting.ui.common import address
from forecasting.ui.common.widgets import bound

# Sizes are in rem, which is 20 px at 1280 x 720 and grows with the screen.
# Plotly measures each label once, in a hidden element. So that element has the same type, and the
# size follows the width alone, which going to full screen does not change.
_STYLE = """<style>
html {font-size: max(16px, min(100vw / 64, 100vh / 36)) !important}
[data-testid=stSidebar], [data-testid=stHeader], [data-testid=stElementToolbar],
.modebar-container {display: none !important}
.stMain .stMainBlockContainer {--above: .5rem; max-width: none; padding: var(--above) 1.2rem .5rem}
.stMain .st-key-heading h2 {font-size: 1.4rem}
.stMain [data-testid=stMarkdownContainer] :is(p, li) {font-size: 1rem; line-height: 1.3}
.stMain :is([data-testid=stWidgetLabel], [data-testid=stSliderThumbValue], button, table)
  [data-testid=stMarkdownContainer] p,
.stMain [data-testid=stCaptionContainer] p, .stMain input {font-size: .9rem !important;
  line-height: 1.25}
.js-plotly-plot text, #js-plotly-tester text {font-size: clamp(16px, 100vw / 71, 28px) !important}
.js-plotly-plot :is(.cartesianlayer, .infolayer) text:not(.st-key-screen .annotation-text) {
  fill: currentColor !important; fill-opacity: .85 !important; opacity: 1 !important}
.stMain .stMarkdownBadge {font-size: 1em !important}
.stMain [data-testid=stCaptionContainer] {opacity: .85}
</style>"""


def switch() -> None:
    """Draw the switch, and restyle the page while it is on."""
    bound(st.toggle, _("Present"), is_on(), _turn, "projector")
    if is_on():
        st.html(_STYLE)


def sized(figure: go.Figure) -> go.Figure:
    """On a projector, with larger type, so that Plotly does not reuse what it measured before."""
    if not is_on():
        return figure
    large = {"size": 18}
    figure.update_layout(font=large, legend_font=large)
    figure.update_xaxes(tickfont=large, title_font=large)
    return figure.update_yaxes(tickfont=large, title_font=large)


def is_on() -> bool:
    return st.query_params.get("projector") == "on"


def _turn(on: bool) -> None:
    address.write("projector", "on" if on else None)
