"""The spans that a headline can cover. Forecast and Many series offer the same choice."""

from forecasting.briefing.totals import Timeline, Total
from forecasting.project.project import Project
from forecasting.ui.common import state

AHEAD = "ahead"


def offered(timeline: Timeline) -> dict[str, Total]:
    """Return the spans by their values of `Briefing.headline`, each span only once."""
    spans, ahead = (
        dict(zip(("year", "next-year"), timeline.open_years, strict=False)),
        timeline.ahead,
    )
    is_a_year = any(span.periods.equals(ahead.periods) for span in spans.values())
    return spans if is_a_year else spans | {AHEAD: ahead}


def chosen(spans: dict[str, Total], project: Project) -> str:
    wanted = project.briefing.headline
    return wanted if wanted in spans else next(iter(spans))


def choose(key: str) -> None:
    state.change(briefing=state.current().briefing.but(headline=key))
