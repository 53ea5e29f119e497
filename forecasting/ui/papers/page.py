"""The Papers page: the five verdicts, or one paper with a way to load its set-up."""

import streamlit as st

import forecasting as fc
from forecasting.core.errors import message_of
from forecasting.i18n import _, say
from forecasting.papers import sarima_networks
from forecasting.papers.paper import PaperOptions
from forecasting.papers.registry import PAPERS, is_known, outcome
from forecasting.papers.results import Replication
from forecasting.papers.ssa_tbats import paper as ssa_tbats
from forecasting.papers.ssa_tbats import search as ssa_tbats_search
from forecasting.papers.studies import own_study
from forecasting.project.dataset import Dataset
from forecasting.ui.common import address, projector, state
from forecasting.ui.common.options import choice, lazy_section
from forecasting.ui.common.removal import remove_button
from forecasting.ui.common.shell import heading_row, link
from forecasting.ui.common.study import study_panel
from forecasting.ui.common.transfer import data_uploader
from forecasting.ui.common.widgets import action, guarded, text, worth_the_wait
from forecasting.ui.papers.my_data import on_my_data
from forecasting.ui.papers.overview import overview
from forecasting.ui.papers.progress import progress_bar
from forecasting.ui.papers.results import evidence, findings

_FILE, _PROBLEM, _UPLOAD = "papers:file", "papers:problem", "papers:upload"
_LOADED = "papers:loaded"
_ALL = "all"


def papers() -> None:
    """Draw the paper that the address names, or else the verdicts on all five."""
    with heading_row("Papers"):
        projector.switch()
    asked = st.query_params.get("paper", "")
    key = asked if asked in PAPERS else _ALL
    choice(
        _("Paper"),
        {_ALL: _("All five")} | {name: paper.label for name, paper in PAPERS.items()},
        key,
        lambda chosen: address.write("paper", None if chosen == _ALL else chosen),
        "papers:paper",
        st.segmented_control,
        required=True,
        label_visibility="collapsed",
    )
    if key == _ALL:
        overview(_computed)
    else:
        _paper(key)


def _paper(key: str) -> None:
    st.markdown(_("**The method.** {method}", method=PAPERS[key].method))
    st.caption(say(PAPERS[key].citation))
    if st.toggle(_("Run this paper on my data"), key="papers:mine"):
        with guarded():
            on_my_data(key)
        return
    options = {"ssa-tbats": _export_options, "sarima-elm": _nationalities}.get(key, PaperOptions)()
    result = None
    with guarded():
        result = _computed(key, options)
    if result:
        findings(result)
    _loader(key, options)
    if result:
        evidence(result)
        section = lazy_section(_("Every table of the working, and the write-up"), "papers:working")
        if section.open:
            with section, guarded(), progress_bar() as report:
                analysis = own_study(key, options, report)
                study_panel(analysis, "papers:own", key)


def _computed(key: str, options: PaperOptions) -> Replication | None:
    if options.grid == "full" and not is_known(key, options):
        seconds = ssa_tbats_search.seconds(len(ssa_tbats.split(options)[0]), options.grid)
        if not worth_the_wait(seconds, "papers:wait"):
            return None
    with progress_bar() as report:
        return outcome(key, options, report)


def _export_options() -> PaperOptions:
    with st.expander(
        _("Another horizon, the longer series, or a smaller grid"), key="papers:options"
    ):
        left, right = st.columns(2)
        horizon = left.select_slider(
            _("Months ahead"), list(ssa_tbats.TABLE_2), 12, key="papers:ahead"
        )
        adjusted = right.toggle(_("Seasonally adjusted exports, from 1993"), key="papers:adjusted")
        small = right.toggle(_("A reduced grid, which is faster"), key="papers:small")
    return PaperOptions(horizon=horizon, adjusted=adjusted, grid="reduced" if small else "full")


def _nationalities() -> PaperOptions:
    """Offer an upload, and keep it in the session, because uploads vanish on a page change."""
    data = st.session_state.get(_FILE)
    if data is None:
        label = _("Monthly arrivals for 2004-2017, with a column for each nationality (optional)")
        data_uploader(label, key=_UPLOAD, on_change=_read_upload)
        if problem := st.session_state.pop(_PROBLEM, ""):
            st.error(text(problem))
    else:
        with st.container(horizontal=True, vertical_alignment="center"):
            st.markdown(_("Using **{name}**", name=text(data.name)), width="content")
            remove_button(lambda: st.session_state.pop(_FILE), "papers", _("Remove the file"))
    return PaperOptions(data)


def _read_upload() -> None:
    if (upload := st.session_state[_UPLOAD]) is None:
        return
    try:
        data = Dataset.of(fc.read_table(upload), upload.name)
        sarima_networks.prepared(data)
        st.session_state[_FILE] = data
    except Exception as error:
        st.session_state[_PROBLEM] = message_of(error)


def _loader(key: str, options: PaperOptions) -> None:
    with st.container(horizontal=True, vertical_alignment="center"):
        action(_("Load this set-up"), lambda: _load(key, options), "papers:load", type="primary")
        if st.session_state.get(_LOADED) == (key, state.history().present.number):
            link("Decompose", _("See its groups"))
            link("Compare", _("Compare its models"))
        else:
            st.caption(_("Opens its data, groups and models as a project. Yours is kept."))


def _load(key: str, options: PaperOptions) -> None:
    state.start(PAPERS[key].setup(options, say))
    st.session_state[_LOADED] = (key, state.history().present.number)
    state.notify(_("The other pages now hold the set-up of {paper}.", paper=PAPERS[key].label))
