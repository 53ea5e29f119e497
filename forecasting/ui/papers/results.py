"""A repeated paper on the page: what was found, then a separate table for each protocol."""

import math

import pandas as pd
import streamlit as st

from forecasting.charts.papers import outcome_figure
from forecasting.papers.results import Exhibit, Kind, Protocol, Replication
from forecasting.ui.common.widgets import chart, text

_NONE = "–"
_HUES = {Kind.TRUE: "blue", Kind.HELPED: "orange", Kind.CHECK: "gray"}


def verdict(result: Replication) -> None:
    with st.container(border=True):
        st.markdown("**What we find**\n" + "".join(f"\n- {text(f)}" for f in result.findings))
        st.markdown(f"**The data.** {text(result.data)}")


def evidence(result: Replication) -> None:
    st.subheader("The scores", anchor=False)
    st.caption(
        "MAPE is the mean error in percent: lower is better. Each box is a different test, so "
        "compare figures only inside one box. Ours are computed here, from the data."
    )
    shown, rest = result.protocols[:2], result.protocols[2:]
    for column, protocol in zip(st.columns(len(shown), border=True), shown, strict=True):
        with column:
            _protocol(protocol)
    dashed = " The dashed line had help from the test months." if result.flattered else ""
    chart(outcome_figure(result), f"The closer to the thick grey line, the better.{dashed}")
    for protocol in rest:
        with st.expander(text(protocol.name)):
            _protocol(protocol, named=False)
    for table in result.tables:
        with st.expander(table.title):
            _table(table)


def _protocol(protocol: Protocol, named: bool = True) -> None:
    badge = f":{_HUES[protocol.kind]}-badge[{protocol.kind}]"
    st.markdown(f"{badge}  \n**{text(protocol.name)}**" if named else badge)
    rows = [
        (
            score.model,
            _figure(score.published).rstrip("0").rstrip("."),
            "failed" if score.failure else _figure(score.reproduced),
        )
        for score in protocol.scores
    ]
    table = pd.DataFrame(rows, columns=["MAPE (%)", "Published", "Ours"])
    st.table(table, border="horizontal", hide_index=True)
    for score in protocol.scores:
        if score.failure:
            st.error(text(f"{score.model} failed. {score.failure}"))
        if score.warning:
            st.caption(text(f"⚠ {score.model}. {score.warning}"))
    st.caption(text(protocol.about))


def _figure(value: float) -> str:
    return _NONE if math.isnan(value) else f"{value:,.3f}"


def _table(table: Exhibit) -> None:
    frame = table.frame.set_axis(table.frame.index.astype(str).rename(None))
    styled = frame.style.format(precision=table.decimals, thousands=",", na_rep=_NONE)
    st.dataframe(styled, height="content", placeholder=_NONE)
    st.caption(text(table.about))
