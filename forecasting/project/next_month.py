"""Picking the work up again: the same set-up, on a file that has grown."""

import datetime
import hashlib
from collections.abc import Mapping
from typing import Any

import numpy as np
import pandas as pd
from pydantic_core import to_json

from forecasting.core.errors import PASSING, reason_for
from forecasting.data.series import future_index
from forecasting.evaluation.intervals.outlook import Outlook, outlook
from forecasting.project.dataset import Dataset
from forecasting.project.issued import BOUNDS, Issued, Review
from forecasting.project.new_data.addition import Addition
from forecasting.project.project import GROUPING, Project, Scenario
from forecasting.project.record import described, earlier_forecasts, on_record
from forecasting.project.switching import turned_to

_SETTINGS = {"treatment", "candidates", "workbench"}


def horizon_of(project: Project) -> int:
    """The user's horizon. By default months and quarters run on to the end of a calendar year."""
    if project.briefing.horizon:
        return project.briefing.horizon
    usual = project.calendar.horizon
    if project.calendar.unit not in ("month", "quarter"):
        return usual
    last = project.y.index[-1] + usual
    return usual + sum((last + step).year == last.year for step in range(1, usual))


def issued(project: Project, forecast: Outlook | pd.DataFrame) -> Issued:
    """A record of today's forecast for this project's present set-up, or of its table alone."""
    table: pd.DataFrame = forecast
    past, paths = project.y, None
    if isinstance(forecast, Outlook):
        table, paths = forecast.table, forecast.paths
        past = past.fillna(forecast.fitted.treated.series)
    bare = Issued(
        model=str(project.models[project.briefing.model]),
        setup=_setup(project),
        table=Dataset.of(table[BOUNDS], "forecast"),
        date=datetime.date.today(),
    )
    return described(project, bare, past, paths)


def reopened(project: Project, written: Mapping[str, Any]) -> Project:
    """A project just read from the JSON `written`, whose forecast is still known for its own.

    A file's digest is of the settings as that file spells them. A later version spells them
    otherwise, with more fields, so the digest is checked against the file and then renewed.
    """
    if project.issued is None:
        return project
    as_first_released = _digest(project.y, *_settings(project, written), *_bounds(project))
    with_names = _setup(project, written)  # as in version 2
    if project.issued.setup in (
        _setup(project, _without_names(written)),
        with_names,
        as_first_released,
    ):
        return restamped(project)
    return project


def restamped(project: Project) -> Project:
    """The project with its issued forecast taken to be that of its present set-up."""
    return project.but(issued=project.issued and project.issued.but(setup=_setup(project)))


def standing(project: Project) -> Issued | None:
    """The forecast that the project issued, unless its data or settings have changed since."""
    kept = project.issued
    if kept is None or kept.setup != _setup(project):
        return None
    ahead = future_index(project.y.index, horizon_of(project))
    return kept if kept.table.index.equals(ahead) else None


def with_new_data(
    project: Project, table: pd.DataFrame, name: str, column: str | None = None
) -> Project:
    """The project with a table added, as `read_table` gives it. Any doubt is a refusal."""
    return with_addition(Addition.of(project, Dataset.of(table, name), column=column))


def with_addition(addition: Addition) -> Project:
    """The project with a file added. If the open series changes, its forecast goes on record."""
    project, moved = addition.project, addition.after
    first_file = project.briefing.first_file or project.data.name
    briefing, end = project.briefing.but(first_file=first_file), moved.y.index[-1]
    if end == project.y.index[-1] and revisions(project.y, moved.y).empty:
        return moved.but(briefing=briefing)
    moved = moved.but(
        # A date of issue that the user set was for the last forecast.
        briefing=briefing.but(letterhead=briefing.letterhead.but(date=None)),
        scenarios=_still_ahead(project.scenarios, end),
        issued=None,
    )
    try:
        forecast, failure = _last_forecast(project), ""
    except Exception as error:
        forecast, failure = None, reason_for(error)
    before = Dataset.of(project.y.to_frame(), project.data.name)
    judged = forecast and forecast.but(seen=None, years=())
    review = Review(before=before, forecast=judged, failure=failure, after=_digest(moved.y))
    # One that no longer stands is a draft, unless it was issued on an earlier day.
    stale = None if standing(project) else project.issued
    if stale and (stale.date != datetime.date.today() or forecast is None):
        moved = on_record(moved, stale)
    for each in filter(None, (_of_its_total(project), forecast)):
        moved = on_record(moved, each)
    return moved.but(review=review)


def current_review(project: Project) -> Review | None:
    """The stored review, unless the user has since moved to other data.

    Another series of the table has one too, if its forecast from the same data is on record.
    """
    review = project.review
    if review is None or review.before.freq != project.data.freq:
        return None
    if review.before.names == [project.series]:
        return review if review.after == _digest(project.y) else None
    for each in earlier_forecasts(project)[-1:]:
        if each.seen and each.last_seen == review.before.index[-1] < project.y.index[-1]:
            before = Dataset.of(each.seen.table[[project.series]], each.seen.name)
            return Review(before=before, forecast=each, after=_digest(project.y))
    return None


def revisions(before: pd.Series, after: pd.Series) -> pd.DataFrame:
    """Columns before and after, for each period of `before` whose value changed, came or went."""
    both = pd.DataFrame({"before": before, "after": after.reindex(before.index)})
    return both[~np.isclose(both["before"], both["after"], rtol=1e-9, atol=0, equal_nan=True)]


def _still_ahead(scenarios: tuple[Scenario, ...], end: pd.Period) -> list[Scenario]:
    ahead = [
        (s, s.drivers.table.loc[end + 1 :]) for s in scenarios if s.drivers.freq == end.freqstr
    ]
    return [
        scenario.but(drivers=Dataset.of(rest, scenario.drivers.name))
        for scenario, rest in ahead
        if not rest.empty
    ]


def _last_forecast(project: Project) -> Issued:
    if kept := standing(project):
        return kept
    spec = project.spec(project.briefing.model)
    result = outlook(spec, project.y, horizon_of(project), project.drivers_for(spec))
    return issued(project, result).but(date=None)


def _of_its_total(project: Project) -> Issued | None:
    """The last forecast of the total that the series is a part of, unless it is on record."""
    try:
        if (whole := project.data.hierarchy.whole_above(project.series)) is None:
            return None
        total = turned_to(project, whole)
        forecast = _last_forecast(total)
    except PASSING:
        raise
    except Exception:
        return None  # the total's own page gives the reason
    is_kept = any(each.agrees_with(forecast.table.table) for each in earlier_forecasts(total)[-1:])
    return None if is_kept else forecast


def _setup(project: Project, written: Mapping[str, Any] | None = None) -> str:
    """A digest of all that the forecast depends on: by default, as this version would write it."""
    written = written or _without_names(project.model_dump(mode="json", include=_SETTINGS))
    return _digest(
        project.y, *_settings(project, written), *_other_inputs(project), *_bounds(project)
    )


def _without_names(written: Mapping[str, Any]) -> dict[str, Any]:
    """The JSON of a project without the names of its shocks, on which no forecast depends."""
    treatment = written.get("treatment", {})
    shocks = [{**shock, "label": ""} for shock in treatment.get("shocks", ())]
    return {**written, "treatment": {**treatment, "shocks": shocks, "shock_names": []}}


def _settings(project: Project, written: Mapping[str, Any]) -> list[object]:
    key = project.briefing.model
    parts = [
        written.get("treatment"),
        *(c for c in written.get("candidates", ()) if c["name"] == key),
    ]
    if key == GROUPING:
        parts.append(written.get("workbench"))
    return [key, horizon_of(project), *(to_json(part).decode() for part in parts)]


def _bounds(project: Project) -> list[object]:
    """The floor and the cap of the series' quantity, unless they are those of an amount."""
    said = project.data.column(project.series).quantity
    return [] if (said.floor, said.cap) == (0, None) else [said.floor, said.cap]


def _other_inputs(project: Project) -> list[object]:
    """The span on which the workbench's groups are found, or the values of the model's drivers."""
    key, data = project.briefing.model, project.data
    if key == GROUPING:
        return [project.train.index[-1]]
    drivers = (name for c in project.candidates if c.name == key for name in c.spec.driver_names)
    index = project.y.index
    return [_digest(data.series(name).reindex(index)) for name in drivers if name in data.names]


def _digest(y: pd.Series, *settings: object) -> str:
    """Unlike `fingerprint`, it does not depend on the version of pandas, so it can be saved."""
    values = np.nan_to_num(y.to_numpy(), nan=np.inf).astype("<f8").tobytes()
    described = "\n".join(map(str, (y.name, y.index[0], *settings)))
    return hashlib.sha256(described.encode() + values).hexdigest()[:32]
