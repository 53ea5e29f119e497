"""The spans that a headline can cover. Forecast and Many series offer the same choice."""

from collections.abc import Iterable
from typing import TypeVar

from forecasting.briefing.totals import Total
from forecasting.project.markets import Split
from forecasting.project.project import Project
from forecasting.ui.common import state

AHEAD = "ahead"
Span = TypeVar("Span", Total, Split)


def offered(years: Iterable[Span], ahead: Span) -> dict[str, Span]:
    """By their values of `Briefing.headline`. The periods ahead are left out if they are a year."""
    spans = dict(zip(("year", "next-year"), years, strict=False))
    is_a_year = any(span.periods.equals(ahead.periods) for span in spans.values())
    return spans if is_a_year else spans | {AHEAD: ahead}


def chosen(spans: dict[str, Span], project: Project) -> str:
    wanted = project.briefing.headline
    return wanted if wanted in spans else next(iter(spans))


def choose(key: str) -> None:
    state.change(briefing=state.current().briefing.but(headline=key))
