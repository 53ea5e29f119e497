"""The series of one project that go into one note, such as arrivals, occupancy and exports."""

from collections.abc import Sequence

from forecasting.project.project import Project


def indicators_of(project: Project) -> list[str]:
    """Return the series of a project's note, in order. The open series is always among them."""
    chosen = [name for name in project.briefing.indicators if name in project.data.names]
    return chosen if project.series in chosen else [project.series, *chosen]


def with_indicators(project: Project, others: Sequence[str]) -> Project:
    """Return the project with a note on the open series and some others.

    The open series is stored with them only if it was before, or if they are the first. So a
    market that is open for a moment does not stay in the note.
    """
    before = project.briefing.indicators
    names = list(others)
    if others and (project.series in before or not before):
        names.append(project.series)
    ordered = dict.fromkeys(name for name in (*before, project.series, *others) if name in names)
    return project.but(briefing=project.briefing.but(indicators=tuple(ordered)))
