"""Between a project and the search for its window and groups."""

from forecasting.evaluation.search.grid import Search
from forecasting.models.base import Spec
from forecasting.project.project import Project
from forecasting.project.workbench import Group, Setup, Workbench
from forecasting.ssa.decomposition import decompose_values
from forecasting.ssa.grouping import frequency_bands


def search_of(project: Project, partner: Spec, full: bool) -> Search:
    """A search within the project's training span, as far ahead as the project tests."""
    logs = project.workbench.logs
    return Search(project.train, project.test_length, partner, full, logs, project.treatment)


def adopted(project: Project, search: Search, window: int, bands: int) -> Workbench:
    """The project's workbench with a cell of `search` as its grouping.

    The bands are drawn afresh on the whole training span, where components have other numbers.
    """
    history = project.history
    ssa = decompose_values(history.values, history.index, window, search.grid.components)
    grouping = frequency_bands(ssa, bands)
    groups = tuple(
        Group(name=name, components=components, partner=search.partner)
        for name, components in zip(grouping.names, grouping.groups, strict=True)
    )
    return project.workbench.using(Setup(window=window, logs=search.logs, groups=groups))
