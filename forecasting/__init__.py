"""Eigencast: forecasting with Singular Spectrum Analysis and hybrid models.

The names in ``__all__`` are the public interface. Every submodule is internal and may change.
"""

from importlib import import_module
from typing import TYPE_CHECKING, Any

from forecasting.core.errors import InputError
from forecasting.version import __version__

if TYPE_CHECKING:
    from forecasting.api import compare, forecast, forecast_many
    from forecasting.catalogue import model
    from forecasting.data.reading import read_table
    from forecasting.data.samples import sample
    from forecasting.reports.study import study
    from forecasting.seasonal_adjustment.adjustment import adjust
    from forecasting.ssa.decomposition import decompose

__all__ = [
    "InputError",
    "__version__",
    "adjust",
    "compare",
    "decompose",
    "forecast",
    "forecast_many",
    "model",
    "read_table",
    "sample",
    "study",
]

# Loaded on first use, so that a page or command pays only for the libraries that it needs.
_HOMES = {
    "adjust": "seasonal_adjustment.adjustment",
    "compare": "api",
    "forecast": "api",
    "forecast_many": "api",
    "model": "catalogue",
    "read_table": "data.reading",
    "sample": "data.samples",
    "decompose": "ssa.decomposition",
    "study": "reports.study",
}


def __getattr__(name: str) -> Any:
    if name not in _HOMES:
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
    return getattr(import_module(f"{__name__}.{_HOMES[name]}"), name)


def __dir__() -> list[str]:
    return list(__all__)
