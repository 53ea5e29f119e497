"""Turning to another series of the table, without losing the work done on this one."""

from collections.abc import Mapping, Sequence
from contextlib import suppress

from forecasting.core.errors import InputError
from forecasting.data.series import trimmed
from forecasting.data.shocks.shock import Shock
from forecasting.preparation.treatment import UNTREATED, Treatment
from forecasting.project.briefing import Briefing
from forecasting.project.dataset import Dataset
from forecasting.project.project import GROUPING, Project, SeriesWork
from forecasting.project.quantities import with_unit
from forecasting.project.workbench import Workbench

_ITS_OWN = ("floor", "cap", "find_cap", "closed", "holidays", "skip_holidays")
_SHOCK_FIELDS = ("shocks", "shock_names")


def shared_treatment(treatment: Treatment) -> Treatment:
    """Outliers and limits belong to one series; a pandemic or an eruption strikes them all."""
    own = {name: getattr(UNTREATED, name) for name in _ITS_OWN}
    return treatment.but(**_shocks_of(treatment, shared=True), **own)


def _shocks_of(treatment: Treatment, shared: bool) -> dict[str, list[Shock]]:
    """The treatment's lists of shocks, with only the shared ones or only the others."""
    return {
        name: [shock for shock in getattr(treatment, name) if shock.is_shared == shared]
        for name in _SHOCK_FIELDS
    }


def turned_to(project: Project, series: str) -> Project:
    """The project on another series, with what the user did to that one before.

    What they did to this one is put by in `Project.work`. A total or an Other that the table lacks
    becomes a column of it.
    """
    if series == project.series:
        return project
    project = project.but(data=project.data.with_made(series))
    work = {each.series: each for each in project.work}
    turned = _fresh(project, series)
    if earlier := work.pop(series, None):
        turned = _resumed(turned, earlier)
    if (left := _work_on(project)) != _work_on(_fresh(turned, project.series)):
        work[project.series] = left
    return turned.but(work=tuple(work.values()))


def with_table(project: Project, data: Dataset) -> Project:
    """The project on another table of the same frequency, such as another sheet or a table of sums.

    If the table lacks the open series, the work on that is put by and the main series is opened.
    """
    series = project.series if project.series in data.names else data.main_series
    fresh = Project.of(data, series)
    span = {name: getattr(fresh, name) for name in ("start", "end", "test_length", "hidden")}
    many_series = [name for name in project.many_series if name in data.names]
    if series == project.series:
        same_test = {"start": fresh.start, "end": fresh.end}
        for changes in ({}, same_test) if data.index.equals(project.data.index) else (same_test,):
            with suppress(InputError):
                return project.but(data=data, many_series=many_series, **changes)
        return project.but(data=data, many_series=many_series, **span)
    moved = project.but(
        data=data, series=series, many_series=many_series, market_level=None, **span
    )
    work = {each.series: each for each in project.work} | {project.series: _work_on(project)}
    resumed = _resumed(
        moved.but(treatment=shared_treatment(project.treatment)), work.pop(series, _work_on(fresh))
    )
    return resumed.but(work=tuple(work.values()))


def usual_model(project: Project, series: str) -> str:
    """The model of a series for which none was chosen. Outside any total, it is the one in hand."""
    hierarchy = project.data.hierarchy
    if series not in hierarchy.place:
        return project.briefing.model
    return Briefing().model if hierarchy.whole_above(series) is None else project.market_model


def chosen_model(project: Project) -> str:
    """The model of the series in hand as a market: its briefing's, or else a grouping by hand."""
    is_inside = project.series in project.data.hierarchy.place
    key = project.briefing.model if is_inside else project.market_model
    return GROUPING if key == project.market_model and not project.workbench.is_untouched else key


def with_market_model(project: Project, key: str) -> Project:
    """With another model for all the markets that have none of their own."""
    old, data = project.market_model, project.data

    def follows(series: str, model: str) -> bool:
        return model == old and data.hierarchy.whole_above(series) is not None

    work = [
        each.but(model=key) if follows(each.series, each.model) else each for each in project.work
    ]
    briefing = project.briefing
    briefing = briefing.but(model=key) if follows(project.series, briefing.model) else briefing
    return project.but(market_model=key, work=work, briefing=briefing)


def with_usual_models(project: Project, names: Sequence[str]) -> Project:
    """Without the groupings and models that were chosen for some markets."""
    usual = {"workbench": Workbench(), "model": ""}
    work = [each.but(**usual) if each.series in names else each for each in project.work]
    if project.series in names:
        briefing = project.briefing.but(model=usual_model(project, project.series))
        project = project.but(workbench=Workbench(), briefing=briefing)
    return project.but(work=work)


def with_total(project: Project) -> Project:
    """The project on a new total of its table's series."""
    data = project.data.with_total()
    if project.briefing.model == Briefing().model:  # it becomes a market, with no model of its own
        project = project.but(briefing=project.briefing.but(model=project.market_model))
    turned = turned_to(project.but(data=data, market_level=None), data.own_total)
    return with_unit(turned, turned.quantity.unit or project.quantity.unit)


def with_totals(
    project: Project, parts: Mapping[str, Sequence[str]] | None, shown: str = ""
) -> Project:
    """With corrected totals. If its own series is then no more, it turns to the main one.

    If `shown` is a new group, the markets are split at the finest level that holds it.
    """
    data = project.data.with_totals(parts)
    if project.series not in data.names:
        project = turned_to(project, data.main_series)
    level, whole = None, data.hierarchy.whole_of(project.series)
    if shown and whole and shown not in project.data.names:
        levels = enumerate(data.hierarchy.levels(whole))
        level = max((place for place, (_, each) in levels if shown in each.members), default=None)
    return project.but(data=data, market_level=level)


def _work_on(project: Project) -> SeriesWork:
    briefing, treatment = project.briefing, project.treatment
    own = {name: getattr(treatment, name) for name in _ITS_OWN}
    return SeriesWork(
        series=project.series,
        workbench=project.workbench,
        treatment=Treatment(**_shocks_of(treatment, shared=False), **own),
        model=briefing.model if project.series in project.data.hierarchy.place else "",
        title=briefing.title,
        target=briefing.target,
    )


def _fresh(old: Project, series: str) -> Project:
    project = old.with_series(series)
    # A span that merely followed the old series' ends should follow the new one's.
    if len(old.y) == len(trimmed(old.data.series(old.series))):
        whole = Project.of(old.data, series)
        project = project.but(start=whole.start, end=whole.end)
    briefing = project.briefing.but(target=None, model=usual_model(old, series))
    return project.but(treatment=shared_treatment(old.treatment), briefing=briefing)


def _resumed(project: Project, work: SeriesWork) -> Project:
    kept = {name: getattr(work.treatment, name) for name in _ITS_OWN}
    for name in _SHOCK_FIELDS:
        shocks = (*getattr(project.treatment, name), *getattr(work.treatment, name))
        kept[name] = sorted(shocks, key=lambda shock: shock.first)
    model = work.model if work.model in project.models else project.briefing.model
    return project.but(
        workbench=work.workbench,
        treatment=project.treatment.but(**kept),
        briefing=project.briefing.but(model=model, title=work.title, target=work.target),
    )
