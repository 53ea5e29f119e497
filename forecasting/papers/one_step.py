"""The one-step protocol of Clarissa et al.: each month is corrected by the error of the last."""

import pandas as pd

from forecasting.models.base import Fitted
from forecasting.models.hybrids.residual import BASE, RESIDUALS
from forecasting.models.wfts import FuzzyRules


def one_step(hybrid: Fitted, actual: pd.Series) -> pd.Series:
    """What a fitted SSA-WFTS gives when told each actual residual. It skips the first period."""
    rules: FuzzyRules = hybrid.result.parts[RESIDUALS].detail
    base = hybrid.result.parts[BASE].predict(len(actual))
    residuals = actual.to_numpy() - base
    return pd.Series(base[1:] + rules.next_values(residuals[:-1]), index=actual.index[1:])
