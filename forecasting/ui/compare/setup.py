"""Which models are compared, and from how many origins."""

import streamlit as st

from forecasting.charts.style import MUTED, colours_of
from forecasting.project.project import GROUPING, Project
from forecasting.ui.common import state
from forecasting.ui.common.widgets import bound

BASELINE = "snaive"


def compared_keys(project: Project) -> list[str]:
    """The models to run: seasonal naive, which is always there, then the user's choice."""
    offered = project.models
    return [BASELINE, *(key for key in project.compared if key in offered and key != BASELINE)]


def setup_row(project: Project) -> None:
    """The controls at the top of the page."""
    titles = {key: str(title) for key, title in project.models.items()}
    unit = project.calendar.unit
    models, origins, step = st.columns([6, 1.3, 1.3])
    with models:
        bound(
            st.multiselect,
            "Models to compare with seasonal naive",
            compared_keys(project)[1:],
            lambda keys: state.change(compared=keys),
            "compare:models",
            options=[key for key in titles if key != BASELINE],
            format_func=titles.get,
            wrap=True,
            help="Seasonal naive repeats last year. Build your own candidates on the Models page.",
        )
    with origins:
        bound(
            st.number_input,
            "Origins",
            project.origins,
            lambda count: state.change(origins=count),
            "compare:origins",
            min_value=1,
            max_value=200,
            help="How often each model is refitted and tested. One test picks winners by luck.",
        )
    with step:
        bound(
            st.number_input,
            f"{unit.title()}s apart",
            project.step,
            lambda count: state.change(step=count),
            "compare:step",
            min_value=1,
            disabled=project.origins == 1,
            help="The spacing of the origins. Tests that overlap less say more.",
        )
    if project.workbench != project.workbench.plain() and not project.candidates:
        st.caption(
            f"The partners that you chose are not compared yet: {GROUPING} is plain SSA. Press "
            "**Keep as candidate** on the Models page to add them."
        )


def model_colours(project: Project) -> dict[str, str]:
    """Each model's colour, by title: the same on every page, and distinct among those compared."""
    titles = {key: str(title) for key, title in project.models.items()}
    keys = dict.fromkeys([*compared_keys(project)[1:], *project.many_models, *titles])
    colours = colours_of(titles[key] for key in keys if key in titles and key != BASELINE)
    return colours | {titles[BASELINE]: MUTED}
