"""One table of the five papers: what each claims, and what we find."""

from collections.abc import Callable

import pandas as pd
import streamlit as st

from forecasting.core.messages import msg
from forecasting.evaluation.significance import Standing
from forecasting.i18n import _, say
from forecasting.papers.paper import PaperOptions
from forecasting.papers.registry import PAPERS, is_known
from forecasting.papers.results import Replication
from forecasting.papers.verdicts import HeadToHead
from forecasting.ui.common.widgets import guarded, text
from forecasting.ui.papers.results import HOW_TO_READ

_CLAIM = {
    Standing.WON: msg("Holds here"),
    Standing.TIED: msg("A tie"),
    Standing.LOST: msg("Does not hold here"),
    Standing.UNSCORED: msg("No result"),
}
_NAIVE = _CLAIM | {Standing.WON: msg("Better"), Standing.LOST: msg("Worse")}
_LOOKS = {
    Standing.WON: ("blue", "✓"),
    Standing.TIED: ("gray", "="),
    Standing.LOST: ("orange", "✕"),
    Standing.UNSCORED: ("gray", "?"),
}
_SLOWEST = "ssa-tbats"


def overview(compute: Callable[[str, PaperOptions], Replication | None]) -> None:
    """The table is drawn before any long work, and its rows are filled in as they come."""
    table, cells = st.empty(), {key: [_("Calculating..."), "", ""] for key in PAPERS}
    st.caption(say(HOW_TO_READ) + " " + _("Each verdict rests on one test period."))
    for key in sorted(PAPERS, key=lambda key: (not is_known(key, PaperOptions()), key == _SLOWEST)):
        if not is_known(key, PaperOptions()):
            table.table(_frame(cells), border="horizontal", hide_index=True)
        cells[key] = [say(_CLAIM[Standing.UNSCORED]), "", ""]
        with guarded():
            result = compute(key, PaperOptions())
            if verdict := result and result.verdict:
                claim, naive = verdict.claim, verdict.naive
                cells[key] = [
                    f"{_badge(claim, say(_CLAIM[claim.standing]))}  \n{text(claim.sentence)}",
                    f"{_badge(naive, say(_NAIVE[naive.standing]))}  \n{_scores(naive)}",
                    text(verdict.test),
                ]
    table.table(_frame(cells), border="horizontal", hide_index=True)


def _badge(contest: HeadToHead, words: str) -> str:
    hue, mark = _LOOKS[contest.standing]
    return f":{hue}-badge[**{mark} {words}**]"


def _scores(contest: HeadToHead) -> str:
    if contest.standing is Standing.UNSCORED:
        return ""
    return _("{score:,.2f}% against {other:,.2f}%", score=contest.score, other=contest.other)


def _frame(cells: dict[str, list[str]]) -> pd.DataFrame:
    rows = [
        [f"**{text(paper.label)}**  \n{text(paper.claim)}", *cells[key]]
        for key, paper in PAPERS.items()
    ]
    headings = [
        _("The paper's claim"),
        _("Our verdict"),
        _("True forecast, against repeating last year"),
        _("Tested on"),
    ]
    return pd.DataFrame(rows, columns=headings)
