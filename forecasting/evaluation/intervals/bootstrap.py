"""Bootstrap intervals for plain SSA."""

import numpy as np
import pandas as pd

from forecasting.core.errors import InputError
from forecasting.evaluation.intervals.outlook import LEVELS
from forecasting.models.base import Spec
from forecasting.models.hybrids.component import ComponentHybrid
from forecasting.models.hybrids.recurrence import Recurrence
from forecasting.preparation.history import History
from forecasting.preparation.scale import SCALES
from forecasting.preparation.treatment import Treatment


def is_plain_ssa(spec: Spec | None) -> bool:
    """Whether every group is continued by SSA itself."""
    return (
        isinstance(spec, ComponentHybrid)
        and all(isinstance(partner, Recurrence) for partner in spec.partners or [spec.partner])
        and (spec.remainder is None or is_plain_ssa(spec.remainder))
    )


def bootstrap_table(
    spec: Spec, y: pd.Series, horizon: int, replicates: int = 200, seed: int = 0
) -> pd.DataFrame:
    """Add reshuffled residuals to the signal, forecast each copy, and read off the quantiles.

    It takes the signal as true and the residuals as independent, so it is usually narrower than
    the range from real past errors. The columns are those of `Outlook.table`.
    """
    if not is_plain_ssa(spec):
        raise InputError("The bootstrap is for plain SSA. Other models use their past errors.")
    fitted = spec.fit(y)
    series, transform = fitted.treated.series, fitted.chosen.get("transform")
    values, signal = series.to_numpy(), fitted.result.fitted
    scale = SCALES[transform].of(values) if transform else None
    if scale:
        values, signal = scale.forward(values), scale.forward(signal)
    # The copies are already treated and scaled; the groups follow their subspaces into each copy.
    copy = spec.anchored(y).but(transform="none", treatment=Treatment())
    history = History.of(series)
    random = np.random.default_rng(seed)
    residuals = values - signal
    paths = np.array(
        [
            copy.fit_part(history.having(signal + random.choice(residuals, len(signal)))).predict(
                horizon
            )
            + random.choice(residuals, horizon)
            for _ in range(replicates)
        ]
    )
    table = fitted.forecast(horizon).to_frame("mean")
    mean = table["mean"].to_numpy()
    # Centred on the forecast itself, so that the band always holds it.
    paths += (scale.forward(mean) if scale else mean) - np.median(paths, axis=0)
    for level in LEVELS:
        bounds = np.percentile(paths, [50 - level / 2, 50 + level / 2], axis=0)
        bounds = scale.back(bounds) if scale else bounds
        table[f"lower_{level}"], table[f"upper_{level}"] = bounds.clip(
            0 if y.min() >= 0 else -np.inf
        )
    return table
