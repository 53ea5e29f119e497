"""Fitting the many series that a forecast may need, with a warning first and a progress bar."""

from collections.abc import Sequence

from forecasting.i18n import _
from forecasting.project.forecasts import Forecasts
from forecasting.ui.common.widgets import Progress, worth_the_wait


def fit_with_progress(forecasts: Forecasts, names: Sequence[str]) -> bool:
    """Make some series' forecasts, and return True. Return False while long work awaits consent.

    Every page shares the consent, since they share the fits.
    """
    if not worth_the_wait(forecasts.seconds(names), "forecasts:slow"):
        return False
    if count := len(forecasts.to_fit(names)):
        with Progress(count, _("Forecasting each series…")) as progress:
            forecasts.fit(names, progress.step)
    return True
