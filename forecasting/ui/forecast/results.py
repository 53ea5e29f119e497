"""Computing a briefing's results on a page, with progress, and with any failure shown."""

import streamlit as st

from forecasting.briefing.results import Results, compute, fits_needed, with_markets
from forecasting.core.errors import message_of
from forecasting.i18n import _
from forecasting.project.forecasts import Forecasts
from forecasting.project.project import Project
from forecasting.project.splits import Splits
from forecasting.ui.common import state
from forecasting.ui.common.fitting import fit_with_progress
from forecasting.ui.common.widgets import Progress, guarded, text, worth_the_wait
from forecasting.ui.forecast import issuing
from forecasting.ui.forecast.adjustments import adjustments_in_use
from forecasting.ui.forecast.drivers import choose_drivers


def computed(project: Project) -> Results | None:
    """Return the results, or None if the fit failed or awaits the user's consent."""
    title = project.models.get(project.model, project.model)
    fits = fits_needed(project)
    try:
        forecasts, name = Forecasts(project), project.series
        if not worth_the_wait(forecasts.model(name).seconds * fits, "forecast:wait"):
            return None
        if forecasts.needs_parts(name) and not fit_with_progress(forecasts, [name]):
            return None
        with Progress(fits) as progress:
            progress.say(_("Fitting {model}, and testing it on the past", model=title))
            results = compute(project, progress.step, markets=False)
            if project is state.current() and issuing.issue_if_new(results):
                # The forecast that it replaced may now be on record.
                results = compute(state.current(), markets=False)
    except Exception as error:
        reason = message_of(error)
        said = _("{model} failed, so there is no forecast. {reason}", model=title, reason=reason)
        st.error(text(said))
        if project.setup.drivers:  # one of them may be the cause
            choose_drivers(project)
        adjustments_in_use(project)
        return None
    return results


def by_market(results: Results) -> Results:
    """Return the results with the markets, which are fitted after the first screen is drawn."""
    forecasts = Forecasts(results.project)
    if not forecasts.has_parts(results.project.series):
        return results
    with st.container(), guarded():
        if fit_with_progress(forecasts, Splits.of(results.project).members):
            return with_markets(results)
    return results
