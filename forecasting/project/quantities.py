"""The user's corrections to what series measure, and which other series each one reaches."""

from collections.abc import Callable, Collection

import numpy as np

from forecasting.data.quantity import Quantity
from forecasting.project.dataset import Dataset
from forecasting.project.project import Project


def with_form(project: Project, form: str, also: Collection[str] = ()) -> Project:
    """Return the project with the open series, and its markets, of another kind.

    Args:
        form: A key of `FORMS`.
        also: Other series that are of this kind.
    """
    data = project.data
    names = {project.series, *also, *markets_of(data, project.series)}
    changed = with_each(data, names, lambda quantity: quantity.corrected(form))
    # A cap that was lifted was the one of the old kind.
    return project.but(data=_checked(changed), treatment=project.treatment.but(find_cap=True))


def with_unit(project: Project, unit: str) -> Project:
    """Return the project with its open series in another unit."""
    return project.but(data=_checked(in_unit(project.data, project.series, unit.strip())))


def passed_on(project: Project, names: Collection[str]) -> Project:
    """Return the project with the open series' quantity given to some other series."""
    own = project.data.column(project.series).quantity
    return project.but(data=_checked(with_each(project.data, set(names), lambda _: own)))


def in_unit(data: Dataset, series: str, unit: str) -> Dataset:
    """Return the dataset with a series in another unit, and its markets that state none."""
    said = data.about.quantities
    markets = (n for n in markets_of(data, series) if said[n].unit in ("", said[series].unit))
    return with_each(data, {series, *markets}, lambda quantity: quantity.in_unit(unit))


def with_each(
    data: Dataset, names: Collection[str], change: Callable[[Quantity], Quantity]
) -> Dataset:
    """Return a dataset in which the quantities of some series are changed."""
    changed = {old: change(old) for old in {c.quantity for c in data.columns if c.name in names}}
    columns = [c.but(quantity=changed[c.quantity]) if c.name in names else c for c in data.columns]
    return data.but(columns=columns)


def markets_of(data: Dataset, series: str) -> list[str]:
    """Return the columns that are parts of a series, at any depth and in any of its splits."""
    hierarchy = data.hierarchy
    if series not in hierarchy.parts:
        return []
    if hierarchy.whole_above(series) is None:
        return [name for name in data.names if hierarchy.whole_above(name) == series]
    leaves = hierarchy.leaves_of
    inside = (n for n in data.names if leaves.get(n, frozenset([n])) <= leaves[series])
    return [name for name in inside if name != series]


def alike(project: Project) -> list[str]:
    """Return the other series, markets apart, that have the same quantity as the open one.

    Any correction to the open series is left out of account, so that it can be passed on to them.
    """
    data = project.data
    guesses = data.guesses(project.briefing.first_file)
    reached = {project.series, *markets_of(data, project.series)}
    own = guesses[project.series]
    return [name for name in data.names if guesses[name] == own and name not in reached]


def in_the_same_doubt(project: Project) -> list[str]:
    """Return the series `alike` whose values raise the same question as the open one's."""
    names, per_year, doubt = set(alike(project)), project.calendar.per_year, project.quantity
    columns = (column for column in project.data.columns if column.name in names)
    return [c.name for c in columns if c.quantity.given(np.frombuffer(c.values), per_year) == doubt]


def _checked(data: Dataset) -> Dataset:
    """Totals that the user made refuse a kind that cannot be added up, with `InputError`."""
    if data.own_total or data.totals:
        _ = data.hierarchy
    return data
