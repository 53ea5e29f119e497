"""Bootstrap ranges for plain SSA."""

import numpy as np
import pandas as pd

from forecasting.core.errors import InputError
from forecasting.data.series import Array
from forecasting.evaluation.intervals.outlook import LEVELS
from forecasting.models.base import Spec
from forecasting.models.hybrids.recurrence import Recurrence
from forecasting.models.hybrids.ssa_hybrid import SsaHybrid
from forecasting.preparation.treatment import UNTREATED


def is_plain_ssa(spec: Spec | None) -> bool:
    """Return whether every group is continued by SSA itself."""
    return (
        isinstance(spec, SsaHybrid)
        and all(isinstance(partner, Recurrence) for partner in spec.all_partners)
        and (spec.remainder is None or is_plain_ssa(spec.remainder))
    )


def bootstrap_table(
    spec: Spec,
    y: pd.Series,
    horizon: int,
    replicates: int = 200,
    seed: int = 0,
    drivers: pd.DataFrame | None = None,
) -> pd.DataFrame:
    """Add reshuffled residuals to the signal, forecast each copy, and read off the quantiles.

    It takes the signal as true and the residuals as independent, so it is usually narrower than
    the range that `outlook` gives. The columns are those of `Outlook.table`.
    """
    if not is_plain_ssa(spec):
        raise InputError("The bootstrap is only for plain SSA.")
    fitted = spec.fit(y, drivers)
    prepared = fitted.prepared
    # The copies are prepared already; the groups follow their subspaces into each of them.
    copy = spec.anchored(y, drivers).but(transform="none", treatment=UNTREATED)
    original = copy.fit_part(prepared.history)
    signal, random = original.fitted, np.random.default_rng(seed)
    residuals = prepared.history.values - signal

    def replicate() -> Array:
        values = signal + random.choice(residuals, len(signal))
        path = copy.fit_part(prepared.history.having(values)).predict(horizon)
        return path + random.choice(residuals, horizon)

    paths = np.array([replicate() for _ in range(replicates)])
    # Centred on the forecast itself, so that the range always holds it.
    paths += original.predict(horizon) - np.median(paths, axis=0)
    table = fitted.forecast(horizon).to_frame("mean")
    for level in LEVELS:
        bounds = prepared.back(np.percentile(paths, [50 - level / 2, 50 + level / 2], axis=0))
        table[f"lower_{level}"], table[f"upper_{level}"] = fitted.bounded(bounds)
    return table
