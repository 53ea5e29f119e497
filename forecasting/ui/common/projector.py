"""The switch that hides the sidebar and enlarges a page for a classroom. It is in the address."""

import streamlit as st

from forecasting.i18n import _
from forecasting.ui.common import address
from forecasting.ui.common.widgets import bound

# Sizes are in rem, which is 20 px at 1280 x 720 and grows with the screen.
# Plotly measures its labels in a hidden element, which must have the same type.
_STYLE = """<style>
html {font-size: max(16px, min(100vw / 64, 100vh / 36)) !important}
[data-testid=stSidebar], [data-testid=stHeader], [data-testid=stElementToolbar],
.modebar-container {display: none !important}
.stMain .stMainBlockContainer {--above: .5rem; max-width: none; padding: var(--above) 1.2rem .5rem}
.stMain .st-key-heading h2 {font-size: 1.4rem}
.stMain [data-testid=stMarkdownContainer] :is(p, li) {font-size: 1rem; line-height: 1.3}
.stMain :is([data-testid=stWidgetLabel], [data-testid=stSliderThumbValue], button, table)
  [data-testid=stMarkdownContainer] p,
.stMain [data-testid=stCaptionContainer] p, .stMain input,
.js-plotly-plot text, #js-plotly-tester text {font-size: .9rem !important; line-height: 1.25}
.js-plotly-plot :is(.cartesianlayer, .infolayer) text {fill: currentColor !important}
.stMain .stMarkdownBadge {font-size: 1em !important}
.stMain [data-testid=stCaptionContainer] {opacity: .85}
</style>"""


def switch() -> None:
    """Draw the switch, and restyle the page while it is on."""
    is_on = st.query_params.get("projector") == "on"
    bound(st.toggle, _("Projector"), is_on, _turn, "projector")
    if is_on:
        st.html(_STYLE)


def _turn(on: bool) -> None:
    address.write("projector", "on" if on else None)
