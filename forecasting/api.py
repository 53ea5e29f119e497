"""The public functions that take a model by name or as a specification."""

from collections.abc import Iterable, Mapping

import pandas as pd

from forecasting.catalogue import label_of, model
from forecasting.core.errors import InputError
from forecasting.data.series import checked_series
from forecasting.evaluation.comparison import Comparison
from forecasting.evaluation.intervals.outlook import outlook
from forecasting.evaluation.plan import Plan
from forecasting.models.base import Spec

_named = model  # `forecast` has an argument of that name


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
        drivers: Other columns, for models that explain the series by them.
        scenario: Their future values. Any that are not given are forecast.

    Returns:
        Columns mean, lower_80, upper_80, lower_95 and upper_95. ``attrs["notes"]`` says what was
        done to the data, and ``attrs["warnings"]`` gives any reason for distrust.
    """
    result = outlook(_named(model), y, horizon, drivers, scenario)
    table = result.table.copy()
    table.attrs = {"notes": [*map(str, result.notes)], "warnings": [*map(str, result.warnings)]}
    return table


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
        y: Values on a regular calendar. Gaps are filled for fitting, and never scored.
        models: Names or specifications, or a mapping from your own labels to them.
        horizon: How many periods each forecast covers.
        origins: How many times to refit and forecast. The last forecast ends where `y` does.
        step: Periods between origins.
        drivers: For the models that use them. Only their values up to each origin are used.

    Returns:
        An object with ``scores``, ``by_horizon``, ``by_origin`` and ``verdict``.
    """
    specs = labelled(models)
    return Comparison.of(Plan.at_end(checked_series(y), horizon, origins, step, drivers), specs)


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
