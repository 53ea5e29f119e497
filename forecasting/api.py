"""The public functions that take a model by name or as a specification."""

import warnings
from collections.abc import Iterable, Mapping, Sequence
from pathlib import Path

import pandas as pd

from forecasting.batch.job import Job
from forecasting.batch.run import run_batch
from forecasting.catalogue import label_of, model
from forecasting.core.errors import InputError
from forecasting.data.frequency import calendar_of
from forecasting.data.publication import placeholder_warning, published
from forecasting.data.reading.about import About
from forecasting.data.series import checked_series
from forecasting.evaluation.comparison import Comparison
from forecasting.evaluation.intervals.outlook import outlook
from forecasting.evaluation.plan import Plan
from forecasting.models.base import Spec, check_horizon
from forecasting.panel.completion import checked_table, hierarchy_of
from forecasting.panel.joint import USUAL, JointForecast, checked_method, to_forecast

_named = model  # `forecast` has an argument of that name
_WORTH_PROCESSES = 15  # seconds of work; each process takes a few to load the libraries


def forecast(
    y: pd.Series,
    model: str | Spec = "auto",
    horizon: int = 12,
    *,
    drivers: pd.DataFrame | None = None,
    scenario: pd.DataFrame | None = None,
) -> pd.DataFrame:
    """Forecast the next `horizon` periods, with 80% and 95% ranges.

    Args:
        y: Values on a regular calendar, with NaN for gaps.
        model: A name or a specification.
        horizon: How many periods to forecast.
        drivers: A table with the columns that the model names as its drivers. Rows past `y` are
            known future values, unless they hold later values of `y` itself.
        scenario: Their future values. Any that are not given are forecast.

    Returns:
        Columns mean, lower_80, upper_80, lower_95 and upper_95. ``attrs["notes"]`` says what was
        done to the data, and ``attrs["warnings"]`` gives any reason for distrust.
    """
    result = outlook(_named(model), y, horizon, drivers, scenario)
    table = result.table.copy()
    table.attrs = {"notes": [*map(str, result.notes)], "warnings": [*map(str, result.warnings)]}
    return table


def forecast_many(
    table: pd.DataFrame,
    model: str | Spec = "auto",
    horizon: int = 12,
    parts: Mapping[str, Sequence[str]] | None = None,
    *,
    total: str = "",
    reconcile: str = USUAL,
    jobs: int | None = None,
    scheduler: str | None = None,
    folder: str | Path | None = None,
) -> pd.DataFrame:
    """Forecast every column, so that parts add up to their totals.

    Args:
        table: A column for each series, on a regular calendar, with NaN for gaps.
        model: A name or a specification.
        horizon: How many periods to forecast.
        parts: The direct parts of each total. A total that is no column is made. By default they
            are found from the headings and the sums, and ``{}`` adds nothing up.
        total: A name for a new total of all the amounts that are in no other.
        reconcile: "min-trace" or "bottom-up".
        jobs: How many processes to use. By default one for each core, if the work is long.
        scheduler: The address of a Dask cluster to use instead.
        folder: Where to keep finished series, so that the same call resumes.

    Returns:
        The columns of `forecast`, indexed by series and date. It also has the totals that were
        made, and an "Other" wherever parts fall short. ``attrs`` has "parts", "notes", "warnings",
        and "failed", which gives the reason for each series that could not be forecast.
    """
    spec, method = _named(model), checked_method(reconcile)
    check_horizon(horizon)
    if jobs is not None and not (isinstance(jobs, int) and jobs >= 1):
        raise InputError(
            "{name}={value!r} must be a whole number of 1 or more.", name="jobs", value=jobs
        )
    table = checked_table(table)
    about = About.of_attrs(table.attrs)
    hierarchy = hierarchy_of(table, parts, total, about).reported()
    series = hierarchy.table[to_forecast(hierarchy)]
    seconds = series.shape[1] * spec.seconds(len(series), calendar_of(series.index).season)
    job = Job(models=(("", spec),), horizon=int(horizon), scored=False, to_reconcile=True)
    jobs = jobs or (1 if seconds < _WORTH_PROCESSES else None)
    results = run_batch(series, job, Path(folder) if folder else None, jobs, scheduler, about=about)
    joint = JointForecast.of(hierarchy, results.base_forecasts(""), method)
    result = joint.table()
    result.attrs = {
        "parts": {name: list(each) for name, each in hierarchy.parts.items()},
        "notes": [*map(str, joint.notes)],
        "warnings": [*map(str, joint.warnings)],
        "failed": {name: str(reason) for name, reason in joint.failures.items()},
    }
    return result


def compare(
    y: pd.Series,
    models: Iterable[str | Spec] | Mapping[str, str | Spec] = ("snaive", "auto"),
    horizon: int = 12,
    origins: int = 1,
    *,
    step: int = 1,
    drivers: pd.DataFrame | None = None,
) -> Comparison:
    """Backtest some models on the end of a series. One that fails is reported; the rest go on.

    Args:
        y: Values on a regular calendar. Gaps are filled for fitting, and never scored. Zeros or
            copies at the end are left out, with a warning.
        models: Names or specifications, or a mapping from your own labels to them.
        horizon: How many periods each forecast covers.
        origins: How many times to refit and forecast. The last forecast ends where `y` does.
        step: Periods between origins.
        drivers: For the models that name some. Only what was known at each origin is used.

    Returns:
        An object with ``scores``, ``by_horizon``, ``by_origin``, ``forecasts`` and ``verdict``.
    """
    specs, y = labelled(models), checked_series(y)
    if unused := placeholder_warning(y):
        warnings.warn(str(unused), stacklevel=2)
        y = published(y)
    return Comparison.of(Plan.at_end(y, horizon, origins, step, drivers), specs)


def labelled(models: Iterable[str | Spec] | Mapping[str, str | Spec]) -> dict[str, Spec]:
    """Specifications under distinct labels: a name stays as given, and a repeat is numbered."""
    if isinstance(models, Mapping):
        specs = {str(label): model(given) for label, given in models.items()}
    else:
        specs = {}
        for given in [models] if isinstance(models, str | Spec) else models:
            spec = model(given)
            label = base = given if isinstance(given, str) else label_of(spec)
            copy = 1
            while label in specs:
                copy += 1
                label = f"{base} ({copy})"
            specs[label] = spec
    if not specs:
        raise InputError("Name at least one model to compare, such as 'snaive'.")
    return specs
