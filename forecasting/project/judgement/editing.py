"""Adding, changing and removing a project's adjustments."""

from forecasting.core.errors import InputError
from forecasting.project.forecasts import Forecasts
from forecasting.project.judgement.adjustment import MAX_ADJUSTMENTS, Adjustment, SeriesAdjustment
from forecasting.project.project import Project


def with_adjustment(project: Project, series: str, adjustment: Adjustment) -> Project:
    """Return the project with one more adjustment on a series, open or not."""
    setup = project.setup_of(series)
    if len(setup.adjustments) >= MAX_ADJUSTMENTS:
        raise InputError("A series can have {count} adjustments at most.", count=MAX_ADJUSTMENTS)
    return project.with_setup(setup.but(adjustments=(*setup.adjustments, adjustment)))


def with_changed(project: Project, old: SeriesAdjustment, new: Adjustment | None) -> Project:
    """Return the project with an adjustment replaced, or without it if `new` is None."""
    setup = project.setup_of(old.series)
    changed = (new if each.name == old.adjustment.name else each for each in setup.adjustments)
    return project.with_setup(setup.but(adjustments=list(filter(None, changed))))


def what_ifs(project: Project) -> dict[str, bool]:
    """Return the name of each what-if that reaches the open series, and whether it is on."""
    return {it.adjustment.name: it.adjustment.use == "what-if" for it in _what_ifs(project)}


def switch_what_if(project: Project, name: str, is_on: bool) -> Project:
    """Return the project with one of `what_ifs` turned on or off. No official figure changes."""
    for each in _what_ifs(project):
        if each.adjustment.name == name:
            switched = each.adjustment.but(use="what-if" if is_on else "off")
            project = with_changed(project, each, switched)
    return project


def _what_ifs(project: Project) -> list[SeriesAdjustment]:
    entered = Forecasts(project).adjustments(project.series)
    return [each for each in entered if not each.adjustment.is_official]
