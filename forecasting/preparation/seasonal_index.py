"""The seasonal index of Waciko and Ismail (2020), equations 9 to 11."""

import numpy as np

from forecasting.data.series import Array


def seasonal_index(values: Array, season: int) -> Array | None:
    """Each season's mean over the overall mean, starting with the first value's season.

    None where dividing by it makes no sense: with negative values or a season of zeros.
    """
    means = np.array([values[position::season].mean() for position in range(season)])
    return means / means.mean() if values.min() >= 0 and means.min() > 0 else None
