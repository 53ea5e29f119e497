"""The Drivers panel beside the forecast's chart: the columns, their effects and scenarios."""

from dataclasses import replace
from functools import partial

import streamlit as st

from forecasting.briefing.content import Document, Plot
from forecasting.briefing.drivers import expected_drivers
from forecasting.briefing.naming import readable
from forecasting.briefing.results import Results
from forecasting.core.errors import InputError
from forecasting.i18n import _
from forecasting.models.drivers.svr import DriverSvr
from forecasting.preparation.drivers.driver import LONGEST_LAG, MOST_DRIVERS, Driver
from forecasting.project.project import BASELINE, Project
from forecasting.ui.common import state
from forecasting.ui.common.drivers import driver_picker
from forecasting.ui.common.options import disclosure
from forecasting.ui.common.widgets import bound, text
from forecasting.ui.forecast import view
from forecasting.ui.forecast.scenarios import scenario_editor


def drivers_panel(results: Results, document: Document) -> Plot | None:
    """Draw the panel. Return the chart of the forecast with and without drivers, if it has any."""
    project, section = results.project, document.section("drivers")
    choose_drivers(project)
    if section is None:
        if project.model == BASELINE and project.setup.drivers:
            st.caption(_("Seasonal naive takes no drivers. Choose another model."))
        return None
    effects, details = section.paragraphs
    view.body(replace(section, paragraphs=(effects,), charts=()), document)
    if drivers := results.outlook.fitted.spec.treatment.drivers:
        disclosure(
            _("Timing"), "drivers:timing", 360, partial(_timing, project, drivers), type="tertiary"
        )
    scenario_editor(project, expected_drivers(results.outlook))
    st.caption(text(details))
    (chart,) = section.charts
    assert isinstance(chart, Plot)
    return chart


def choose_drivers(project: Project) -> None:
    """Draw the choice of the forecast's drivers: the series' own, or those of a kept SVR."""
    kept = {each.name: each.spec for each in project.candidates}.get(project.model)
    if kept and kept.driver_names:
        driver_picker(project, kept.driver_names, _change_kept_model, "forecast:drivers")
    else:
        names = [driver.name for driver in project.drivers_of(project.series)]
        driver_picker(project, names, _change_series, "forecast:drivers")


def _change_series(names: list[str]) -> None:
    if len(names) > MOST_DRIVERS:
        raise InputError("A series can have {count} drivers at most.", count=MOST_DRIVERS)
    known = {driver.name: driver for driver in state.current().setup.drivers}
    state.change(drivers=[known.get(name, name) for name in names])


def _change_kept_model(names: list[str]) -> None:
    project = state.current()
    spec = project.spec(project.model)
    if not isinstance(spec, DriverSvr):
        raise InputError("This model has drivers of its own. Change them on Models.")
    if not names:
        raise InputError("Choose at least one driver: a column that explains the series.")
    state.change(candidates=project.keeping(project.model, spec.with_drivers(names)).candidates)


def _timing(project: Project, drivers: tuple[Driver, ...]) -> None:
    """Draw each driver's lag, and how far ahead it is known."""
    periods = project.calendar.nouns
    for place, driver in enumerate(drivers):
        st.markdown(f"**{text(readable(driver.name))}**")
        left, right = st.columns(2, vertical_alignment="bottom")
        limits = {"min_value": 0, "max_value": LONGEST_LAG, "step": 1}
        with left:
            bound(
                st.number_input,
                _("Lag in {periods}", periods=periods),
                driver.lag,
                partial(_retime, driver.name, "lag"),
                f"drivers:{place}:lag",
                placeholder=_("automatic"),
                **limits,
            )
        with right:
            bound(
                st.number_input,
                _("{periods!c} known ahead", periods=periods),
                driver.known_ahead,
                partial(_retime, driver.name, "known_ahead"),
                f"drivers:{place}:ahead",
                help=_(
                    "For a schedule, or a figure that is published earlier. Tests on the past may "
                    "then see this much of its future."
                ),
                **limits,
            )


def _retime(name: str, setting: str, periods: int | None) -> None:
    drivers, changes = state.current().setup.drivers, {setting: periods}
    state.change(drivers=[each.but(**changes) if each.name == name else each for each in drivers])
