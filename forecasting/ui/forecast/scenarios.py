"""Named tables of future driver values, edited in place and kept in the project."""

from functools import partial

import pandas as pd
import streamlit as st

from forecasting.briefing.default_names import default_scenario_name, scenario_name
from forecasting.briefing.naming import readable
from forecasting.core.errors import InputError
from forecasting.core.messages import distinct
from forecasting.data.series import fingerprint
from forecasting.i18n import _, say
from forecasting.models.drivers.paths import DriverPaths
from forecasting.preparation.history import History
from forecasting.project.dataset import Dataset
from forecasting.project.project import Project, Scenario
from forecasting.ui.common import state
from forecasting.ui.common.grid import editable_grid
from forecasting.ui.common.removal import remove_button
from forecasting.ui.common.widgets import action, bound, text

_MOST = 8  # each is a line on one chart


def scenario_editor(project: Project, drivers: tuple[str, ...], horizon: int) -> None:
    """Add, edit, rename and remove scenarios for the next `horizon` periods of `drivers`."""
    history = History.of(project.treated(project.y).series, project.drivers)
    expected = DriverPaths.of(history, drivers).future(horizon)
    _adder(project, expected)
    for place, scenario in enumerate(project.scenarios):
        last = place == len(project.scenarios) - 1
        with st.expander(text(scenario_name(scenario.name)), expanded=last):
            _editor(place, scenario, expected)


def _adder(project: Project, expected: pd.DataFrame) -> None:
    with st.container(horizontal=True, vertical_alignment="bottom"):
        st.selectbox(
            _("Driver"), list(expected.columns), format_func=readable, key="scenario:driver"
        )
        st.number_input(
            _("is above its forecast by (%)"),
            min_value=-100.0,
            max_value=1000.0,
            value=0.0,
            step=5.0,
            format="%g",
            key="scenario:percent",
            help=_(
                "Use a minus sign for below. Leave 0 to start from the forecast and type values."
            ),
        )
        full = len(project.scenarios) >= _MOST
        action(_("Add scenario"), partial(_add, expected), "scenario:add", disabled=full)


def _add(expected: pd.DataFrame) -> None:
    driver, percent = st.session_state["scenario:driver"], st.session_state["scenario:percent"]
    table = expected.copy()
    table[driver] += table[driver].abs() * percent / 100
    scenarios = state.current().scenarios
    default = default_scenario_name(readable(driver), percent)
    name = str(distinct([default], (scenario_name(each.name) for each in scenarios))[0])
    state.change(scenarios=(*scenarios, Scenario(name=name, drivers=Dataset.of(table, name))))


def _editor(place: int, scenario: Scenario, expected: pd.DataFrame) -> None:
    key = f"scenario:{place}"
    with st.container(horizontal=True, vertical_alignment="bottom"):
        rename = partial(_rename, place)
        name = say(scenario_name(scenario.name))
        bound(st.text_input, _("Name"), name, rename, f"{key}:name", max_chars=80)
        remove_button(
            partial(_put, place, None), f"{key}:{scenario.name}", icon=":material/delete:"
        )
    if scenario.drivers.index.dtype != expected.index.dtype:
        st.warning(_("This scenario was made for data of another frequency. Remove it."))
        return
    if not scenario.drivers.index.isin(expected.index).any():
        st.warning(
            _(
                "This scenario was made for other dates, so it is not used. Type new "
                "values, or remove it."
            )
        )
    table = scenario.drivers.table.reindex_like(expected).fillna(expected)
    # The grid replays its edits over whatever it is given. So it keeps its key, and the cursor,
    # through its own edits, and gets a new one when the scenario changes in any other way.
    stamp = fingerprint(scenario.drivers.table) + fingerprint(expected)
    known, version = st.session_state.get(f"{key}:shown", ("", 0))
    if known != stamp:
        version += 1
    st.session_state[f"{key}:shown"] = (stamp, version)
    grid = f"{key}:grid:{version}"

    def save() -> None:
        edited = _edited(scenario, table, st.session_state[grid]["edited_rows"])
        _put(place, edited)
        stamp = fingerprint(edited.drivers.table) + fingerprint(expected)
        st.session_state[f"{key}:shown"] = (stamp, version)

    columns = {
        f"driver {number}": st.column_config.NumberColumn(
            readable(name), width="medium", format=_digits(expected[name])
        )
        for number, name in enumerate(table.columns)
    }
    periods = table.index.astype(str).rename(_("Period"))
    shown = table.set_axis(list(columns), axis=1).set_axis(periods)
    editable_grid(
        shown,
        column_config=columns,
        key=grid,
        on_change=save,
        disabled=["_index"],
        width="content",
        height="content" if len(shown) <= 14 else "auto",
    )
    st.caption(_("Type over a value, or paste a column from Excel. An empty cell is forecast."))


def _digits(values: pd.Series) -> str:
    size = values.abs().max()
    return "%,.0f" if size >= 1000 else "%.2f" if size >= 1 else "%.4g"


def _edited(
    scenario: Scenario, shown: pd.DataFrame, edits: dict[int, dict[str, float | None]]
) -> Scenario:
    """The scenario with the grid's edits. Periods and drivers that are out of sight are kept."""
    table = scenario.drivers.table.combine_first(shown)
    table = table.reindex(pd.period_range(table.index.min(), table.index.max()))
    for row, cells in edits.items():
        for column, value in cells.items():
            name = shown.columns[int(column.split()[-1])]
            table.loc[shown.index[int(row)], name] = float("nan") if value is None else value
    return scenario.but(drivers=Dataset.of(table, scenario.name))


def _rename(place: int, name: str) -> None:
    scenarios, name = state.current().scenarios, name.strip()
    if not name or any(name == other.name for i, other in enumerate(scenarios) if i != place):
        raise InputError("Give the scenario a name of its own.")
    _put(place, scenarios[place].but(name=name))


def _put(place: int, scenario: Scenario | None) -> None:
    scenarios = state.current().scenarios
    kept = (scenario,) if scenario else ()
    state.change(scenarios=scenarios[:place] + kept + scenarios[place + 1 :])
