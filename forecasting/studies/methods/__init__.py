"""Each method's working. A module here registers a function for its model with `sections_of`."""

from forecasting.studies.methods import (  # noqa: F401
    combination,
    fuzzy,
    learners,
    residual,
    sarima,
    smoothing,
    ssa,
    svr_drivers,
    tbats,
)
from forecasting.studies.methods.part import FittedPart

__all__ = ["FittedPart"]
