"""Digests of a forecast's inputs. They are stored, so they must not depend on any library."""

import hashlib

import numpy as np
import pandas as pd
from pydantic import BaseModel
from pydantic_core import to_json

from forecasting.models.base import Spec
from forecasting.preparation.treatment import UNTREATED
from forecasting.project.forecasts import Forecasts
from forecasting.project.project import GROUPING, Project
from forecasting.project.series_setup import SeriesSetup


def series_digest(y: pd.Series, *settings: object) -> str:
    """Return a digest of a series' name, start and values, and of the text of any settings."""
    values = np.nan_to_num(y.to_numpy(), nan=np.inf).astype("<f8").tobytes()
    described = "\n".join(map(str, (y.name, y.index[0], *settings)))
    return hashlib.sha256(described.encode() + values).hexdigest()[:32]


def inputs_digest(project: Project) -> str:
    """Return a digest of all the data and settings that the open series' forecast depends on."""
    own, forecasts = _own_digest(project), Forecasts(project)
    total, official = forecasts.total_above(project.series), forecasts.in_use(project.series)
    if official:  # a name changes no forecast
        unnamed = tuple((series, each.but(name="-")) for series, each in official)
        own = series_digest(project.y, own, to_json(_without_defaults(unnamed)).decode())
    if total is None and all(each.series == project.series for each in official):
        return own
    # A part is reconciled with the others, so their data and settings count too. They also count
    # for a total that has an adjusted part.
    data, inside = project.data.given, forecasts.hierarchy.place
    values = hashlib.sha256(b"".join(it.values for it in data.columns if it.name in inside))
    changed = [it.series for it in project.setups if it.model or it.treatment != UNTREATED]
    models = [
        (name, _model_settings(project, project.model_of(name), project.setup_of(name)))
        for name in changed
        if name in inside
    ]
    usual = _model_settings(project, project.market_model, SeriesSetup(series=""))
    of_total = _own_digest(project.on(total or project.series))
    hierarchy = values.hexdigest(), data.totals, project.reconciliation
    return series_digest(project.y, own, of_total, usual, models, *hierarchy)


def _own_digest(project: Project) -> str:
    quantity = project.data.column(project.series).quantity
    return series_digest(
        project.y,
        project.horizon,
        _model_settings(project, project.model, project.setup),
        quantity.floor,
        quantity.cap,
        *other_inputs(project),
        *_driver_inputs(project),
    )


def _model_settings(project: Project, key: str, setup: SeriesSetup) -> str:
    """Return the settings of a model and of a series' treatment as JSON."""
    treatment = project.treatment_of(setup.series)
    unnamed = [shock.but(label="") for shock in treatment.shocks]  # a name changes no forecast
    specs = [candidate.spec for candidate in project.candidates if candidate.name == key]
    if key == GROUPING:
        specs.append(setup.workbench.spec)
    settings = _without_defaults((key, treatment.but(shocks=unnamed, shock_names=()), *specs))
    return to_json(settings, bytes_mode="hex").decode()


def other_inputs(project: Project) -> list[object]:
    """Return the end of the span that the workbench's groups rest on, or the SVR's drivers."""
    if project.model == GROUPING:
        return [project.train.index[-1]]
    return [series_digest(driver) for driver in _past(project, _own_drivers(project))]


def drivers_in_use(project: Project) -> list[pd.Series]:
    """Return the columns that the open series' model takes as drivers, over that series' span."""
    chosen = [driver.name for driver in project.drivers_of(project.series)]
    return _past(project, _own_drivers(project) or chosen)


def known_future(project: Project) -> pd.DataFrame:
    """Return the later values of the open series' chosen drivers that its forecast may use."""
    y, drivers = project.y, project.drivers_of(project.series)
    spec = Spec().with_drivers(drivers)
    table = spec.without_hindsight(y, project.drivers_for(spec))
    if table is None:
        return pd.DataFrame()
    ahead = table.loc[y.index[-1] + 1 :, list(spec.driver_names)]
    return ahead.loc[: ahead.last_valid_index() or y.index[-1]]


def _driver_inputs(project: Project) -> list[object]:
    """Return the lag and the digests of each chosen driver's past and known future."""
    drivers = project.drivers_of(project.series)
    values = _past(project, [driver.name for driver in drivers])
    values += [column for _, column in known_future(project).items() if len(column)]
    return [*(driver.lag for driver in drivers), *map(series_digest, values)]


def _own_drivers(project: Project) -> list[str]:
    specs = (candidate.spec for candidate in project.candidates if candidate.name == project.model)
    return [name for spec in specs for name in spec.driver_names]


def _past(project: Project, names: list[str]) -> list[pd.Series]:
    data, index = project.data, project.y.index
    return [data.series(name).reindex(index) for name in names if name in data.names]


def _without_defaults(value: object) -> object:
    """Leave out settings at their defaults, so that a later release can add more of them."""
    if isinstance(value, tuple):
        return [_without_defaults(item) for item in value]
    if not isinstance(value, BaseModel):
        return value
    return {
        name: _without_defaults(getattr(value, name))
        for name, field in sorted(type(value).model_fields.items())
        if name == "kind" or getattr(value, name) != field.default
    }
