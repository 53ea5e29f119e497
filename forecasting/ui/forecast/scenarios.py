"""Named tables of future driver values, edited in place and kept in the project."""

from functools import partial

import pandas as pd
import streamlit as st

from forecasting.briefing.amounts import read_driver_value
from forecasting.briefing.default_names import default_scenario_name, scenario_name
from forecasting.briefing.naming import readable
from forecasting.core.errors import InputError
from forecasting.core.messages import distinct
from forecasting.data.series import fingerprint
from forecasting.i18n import _, language, say
from forecasting.i18n.formats import digits
from forecasting.project.dataset import Dataset
from forecasting.project.project import Project, Scenario
from forecasting.ui.common import state
from forecasting.ui.common.grid import editable_grid
from forecasting.ui.common.number_box import form_number, percentage
from forecasting.ui.common.removal import remove_button
from forecasting.ui.common.widgets import action, bound, show_problem, text, try_to_apply

_MOST = 8  # each is a line on one chart
_Edits = dict[int, dict[str, str | None]]  # by row and column


def scenario_editor(project: Project, expected: pd.DataFrame) -> None:
    """Add, edit, rename and remove scenarios. `expected` has the main forecast's drivers."""
    _adder(project, expected)
    for place, scenario in enumerate(project.scenarios):
        last = place == len(project.scenarios) - 1
        with st.expander(
            text(scenario_name(scenario.name)),
            expanded=last,
            key=f"scenario:section:{scenario.name}",
        ):
            _editor(place, scenario, expected)


def _adder(project: Project, expected: pd.DataFrame) -> None:
    driver, *others = expected.columns
    if others:
        driver = st.selectbox(
            _("Driver"), [driver, *others], format_func=readable, key="scenario:driver"
        )
    row = st.container(horizontal=True, vertical_alignment="bottom", gap="xsmall")
    percent = form_number(
        _("What if {driver} is higher by (%)", driver=text(readable(driver))),
        0,
        "scenario:percent",
        partial(percentage, least=-100, most=1000),
        place=row,
        help=_("Use a minus sign for lower. Leave 0 to start from the forecast and type values."),
    )
    with row:
        full = len(project.scenarios) >= _MOST
        action(
            _("Add scenario"),
            lambda: _add(expected, driver, percent()),
            "scenario:add",
            disabled=full,
        )


def _add(expected: pd.DataFrame, driver: str, percent: float) -> None:
    table, quantity = expected.copy(), state.current().data.quantity(driver)
    moved = table[driver] + table[driver].abs() * percent / 100
    table[driver] = moved.clip(quantity.floor, quantity.cap)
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
    context = fingerprint(expected) + language()
    stamp = fingerprint(scenario.drivers.table) + context
    known, version = st.session_state.get(f"{key}:shown", ("", 0))
    if known != stamp:
        version += 1
    st.session_state[f"{key}:shown"] = (stamp, version)
    grid = f"{key}:grid:{version}"

    def save(edits: _Edits) -> None:
        # So does one whose text was refused, or is to be written anew, as "15 ribu" is.
        st.session_state[f"{key}:shown"] = ("", version)
        edited = _edited(state.current(), scenario, table, edits)
        _put(place, edited)
        if all(not cell or cell.isdecimal() for row in edits.values() for cell in row.values()):
            st.session_state[f"{key}:shown"] = (
                fingerprint(edited.drivers.table) + context,
                version,
            )

    columns = {
        f"driver {number}": st.column_config.TextColumn(
            readable(name), width="medium", alignment="right"
        )
        for number, name in enumerate(table.columns)
    }
    periods = table.index.astype(str).rename(_("Period"))
    shown = table.apply(_written).set_axis(list(columns), axis=1).set_axis(periods)
    with st.container():  # always there, so that the grid keeps its place and its cursor
        show_problem(key)
    editable_grid(
        shown,
        column_config=columns,
        key=grid,
        on_change=lambda: try_to_apply(key, save, st.session_state[grid]["edited_rows"]),
        disabled=["_index"],
        width="content",
        height="content" if len(shown) <= 14 else "auto",
    )
    st.caption(_("Type over a value, or paste a column from Excel. An empty cell is forecast."))


def _written(values: pd.Series) -> pd.Series:
    """Return a driver's values as the visitor's language writes them."""
    size = values.abs().max()
    spec = ",.0f" if size >= 1000 else ".2f" if size >= 1 else ".4g"
    return values.map(lambda value: digits(value, spec))


def _edited(project: Project, scenario: Scenario, shown: pd.DataFrame, edits: _Edits) -> Scenario:
    """Return the scenario with the grid's edits. Periods and drivers out of sight are kept."""
    table = scenario.drivers.table.combine_first(shown)
    table = table.reindex(pd.period_range(table.index.min(), table.index.max()))
    for row, cells in edits.items():
        for column, cell in cells.items():
            name, entry = shown.columns[int(column.split()[-1])], (cell or "").strip()
            value = read_driver_value(entry, project, name) if entry else float("nan")
            table.loc[shown.index[int(row)], name] = value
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
