"""Try every partner: the rehearsal of each, the recommended first. A click on one chooses it."""

from collections.abc import Mapping

import streamlit as st

from forecasting.catalogue import CONTINUATIONS
from forecasting.core.messages import Text, joined, msg
from forecasting.evaluation.backtest import Backtest
from forecasting.evaluation.significance import Margin
from forecasting.i18n import _
from forecasting.project.partners import Target, options_for, partners_for, ranking
from forecasting.project.project import Project
from forecasting.ui.common import bench
from forecasting.ui.common.options import choice
from forecasting.ui.common.rehearsal import RULE_FOR_BETTER, in_words
from forecasting.ui.common.widgets import Progress, action, text, worth_the_wait

_ASKED = "groups:ranking"


def ask_for_ranking(target: Target) -> None:
    st.session_state[_ASKED] = target


def show_ranking(project: Project, names: Mapping[Target | None, Text]) -> bool:
    """Draw the ranking that was asked for, if any, of all or of one of the named pieces."""
    target = st.session_state.get(_ASKED)
    if target is None or (target != "all" and target not in names):
        return False
    with st.container(horizontal=True, vertical_alignment="center"):
        heading = _("Every partner, for all the groups")
        if target != "all":
            heading = _("Every partner, for {piece}", piece=text(names[target]))
        st.markdown(f"**{heading}**", width="stretch")
        action(_("Close"), lambda: st.session_state.pop(_ASKED), "groups:close", type="tertiary")
    options, origins = options_for(project, target), len(project.rehearsal.cuts)
    seconds = (
        each.spec.seconds(len(project.train), project.calendar.season) for each in options.values()
    )
    if not worth_the_wait(origins * sum(seconds), "groups:ranking:slow"):
        return True
    with Progress(origins * len(options), msg("Rehearsing each partner…")) as progress:
        tried = ranking(project, options, progress.step)
    first = next(iter(tried.values())).rehearsal.test
    offered = partners_for(project.workbench.model)
    labels = {
        name: f"{'' if name in CONTINUATIONS else 'SSA + '}{text(offered[name].title)} &ensp;"
        + _score(each.rehearsal.test, first)
        for name, each in tried.items()
    }
    in_use = next(
        (name for name, each in tried.items() if each.bench.spec == project.workbench.spec), None
    )
    with st.container(height=325, border=False, key="ranking"):
        choice(
            heading,
            labels,
            in_use,
            lambda name: bench.change(tried[name].bench),
            "groups:ranked",
            st.radio,
            label_visibility="collapsed",
        )
    how = msg("Click one to choose it. The lowest score may be luck, so it is not always first.")
    st.caption(text(joined([how, RULE_FOR_BETTER])))
    return True


def _score(test: Backtest, first: Backtest) -> str:
    if test.failure:
        failed = msg("Failed. {reason:.90}", reason=test.failure)
        return f":gray[{text(failed)}]"
    if test is first:
        verdict = _("recommended")
    elif len(test.plan.cuts) < len(first.plan.cuts):
        verdict = _("from fewer origins")
    else:
        verdict = text(in_words(Margin.of(test, first), msg("the first one")))
    return f"**{text(test.plan.show(test.score))}** &ensp;:gray[{verdict}]"
