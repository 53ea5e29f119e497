"""A repeated paper on the page: what was found, then a separate table for each protocol."""

import math

import pandas as pd
import streamlit as st

from forecasting.charts.papers import outcome_figure
from forecasting.core.messages import msg
from forecasting.evaluation.significance import TIE
from forecasting.i18n import _, say
from forecasting.i18n.formats import digits
from forecasting.papers.results import Replication, ScoreKind, ScoringProtocol
from forecasting.ui.common import projector
from forecasting.ui.common.study import working_table
from forecasting.ui.common.widgets import chart, text

HOW_TO_READ = msg(
    "Scores are MAPEs: the mean error in percent, so lower is better. Two scores tie if they "
    "differ by at most {share:.0%} of the larger.",
    share=TIE,
)
_NONE = "–"
_BADGES = {
    ScoreKind.TRUE: ("blue", msg("True forecast")),
    ScoreKind.HELPED: ("orange", msg("Had help from the test period")),
    ScoreKind.CHECK: ("gray", msg("A check, not a forecast")),
}


def findings(result: Replication) -> None:
    with st.container(border=True):
        lines = [f"- {text(finding)}" for finding in result.findings]
        st.markdown("\n".join([_("**What we find**"), "", *lines]))
        st.markdown(_("**The data.** {about}", about=text(result.data)))
        st.caption(say(HOW_TO_READ))


def evidence(result: Replication) -> None:
    st.subheader(_("The scores"), anchor=False)
    st.caption(
        _(
            "Each box is a different test, so compare figures only inside one box. Ours are "
            "computed here, from the data."
        )
    )
    shown, rest = result.protocols[:2], result.protocols[2:]
    for column, protocol in zip(st.columns(len(shown), border=True), shown, strict=True):
        with column:
            _protocol(protocol)
    reading = [_("The closer to the thick grey line, the better.")]
    if result.helped:
        reading.append(_("The dashed line had help from the test months."))
    chart(projector.sized(outcome_figure(result)), " ".join(reading), "papers:forecasts")
    for protocol in rest:
        with st.expander(text(protocol.name), key=f"papers:protocol:{protocol.name}"):
            _protocol(protocol, named=False)
    for table in result.tables:
        with st.expander(text(table.caption), key=f"papers:table:{table.caption}"):
            working_table(table)


def _protocol(protocol: ScoringProtocol, named: bool = True) -> None:
    hue, kind = _BADGES[protocol.kind]
    badge = f":{hue}-badge[{say(kind)}]"
    st.markdown(f"{badge}  \n**{text(protocol.name)}**" if named else badge)
    rows = [
        (
            say(score.model),
            _published(score.published),
            _("failed") if score.failure else _cell(score.reproduced, 3),
        )
        for score in protocol.scores
    ]
    table = pd.DataFrame(rows, columns=[_("MAPE (%)"), _("Published"), _("Ours")])
    st.table(table, border="horizontal", hide_index=True)
    for score in protocol.scores:
        if score.failure:
            st.error(text(_("{model} failed. {reason}", model=score.model, reason=score.failure)))
        if score.warning:
            st.caption(text(_("⚠ {model}. {warning}", model=score.model, warning=score.warning)))
    st.caption(text(protocol.about))


def _published(value: float) -> str:
    """Write a published figure with as many decimals as it needs, up to three."""
    decimals = next((places for places in range(3) if round(value, places) == round(value, 3)), 3)
    return _cell(value, decimals)


def _cell(value: float, decimals: int) -> str:
    return _NONE if math.isnan(value) else digits(value, f",.{decimals}f")
