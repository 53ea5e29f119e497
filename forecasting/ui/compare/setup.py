"""Which models are compared, on which test span, and from how many origins."""

from contextlib import suppress

import streamlit as st

from forecasting.charts.style import MUTED, colours_of
from forecasting.core.errors import InputError
from forecasting.i18n import _
from forecasting.project.project import BASELINE, GROUPING, Project
from forecasting.ui.common import state
from forecasting.ui.common.options import choice
from forecasting.ui.common.split_box import split_box
from forecasting.ui.common.widgets import bound

_ALWAYS = (BASELINE, GROUPING)


def compared_keys(project: Project) -> list[str]:
    """Return the models to run: seasonal naive and the workbench's, then the user's choice."""
    offered = project.models
    return list(dict.fromkeys([*_ALWAYS, *(key for key in project.compared if key in offered)]))


def own_key(project: Project) -> str:
    """Return the key of the workbench's model: its name, if it is compared as a candidate."""
    kept = (each.name for each in project.candidates if each.name in project.compared)
    with suppress(InputError):  # the comparison shows a model that cannot be built as failed
        return next((key for key in kept if project.spec(key) == project.spec(GROUPING)), GROUPING)
    return GROUPING


def setup_row(project: Project) -> None:
    """Draw the controls at the top of the page."""
    models, test, origins, step = st.columns([5.4, 1.3, 1.4, 1.5])
    with models:
        choice(
            _("Models to compare with your own and with seasonal naive"),
            {key: title for key, title in project.models.items() if key not in _ALWAYS},
            compared_keys(project)[len(_ALWAYS) :],
            lambda keys: state.change(compared=keys),
            "compare:models",
            st.multiselect,
            wrap=True,
            help=_("Seasonal naive repeats last year. Keep more candidates on the Models page."),
        )
    split_box(project, "compare:test", test)
    with origins:
        bound(
            st.number_input,
            _("Origins"),
            project.origins or len(project.plan.cuts),
            lambda count: state.change(origins=count),
            "compare:origins",
            min_value=1,
            max_value=200,
            help=_("How often each model is refitted and tested. One test picks winners by luck."),
        )
    with step:
        bound(
            st.number_input,
            _("{periods!c} apart", periods=project.calendar.nouns),
            project.spacing,
            lambda count: state.change(step=count),
            "compare:step",
            min_value=1,
            disabled=project.origins == 1,
            help=_("The spacing of the origins. Tests that overlap less say more."),
        )


def model_colours(project: Project) -> dict[str, str]:
    """Return each model's colour: the same on every page, and distinct among those compared."""
    titles = project.models
    keys = dict.fromkeys([*compared_keys(project), *project.many_models, *titles])
    return colours_of(key for key in keys if key in titles and key != BASELINE) | {BASELINE: MUTED}
