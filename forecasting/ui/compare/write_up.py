"""Write up: the study of one compared model, with the others as its rivals."""

from threading import Condition

import streamlit as st
from cachetools import LRUCache, cached

from forecasting.catalogue import title_of
from forecasting.core.messages import Text, distinct, msg
from forecasting.evaluation.comparison import Comparison
from forecasting.i18n import _
from forecasting.models.base import Spec
from forecasting.project.project import BASELINE, Project
from forecasting.studies.analysis import Analysis
from forecasting.studies.working import WorkingSection
from forecasting.ui.common.options import choice
from forecasting.ui.common.study import study_panel
from forecasting.ui.compare.setup import own_key

_CHOSEN = "compare:studied"


def write_up(project: Project, result: Comparison) -> None:
    """Draw the choice of a model, and its study. It opens on the user's own model."""
    keys = [key for key in result.backtests if key in result.finished]
    keys.sort(key=lambda key: key == BASELINE)
    chosen = st.session_state.get(_CHOSEN)
    chosen = chosen if chosen in keys else keys[0]

    def model_list() -> None:
        choice(
            _("Model to write up"),
            {key: result.title(key) for key in keys},
            chosen,
            lambda key: st.session_state.update({_CHOSEN: key}),
            "compare:study-model",
        )

    order = (chosen, *(key for key in keys if key != chosen))
    study_panel(_analysis(project, order), "compare:study", "study", first_control=model_list)


@cached(LRUCache(10), condition=Condition())
def _analysis(project: Project, keys: tuple[str, ...]) -> Analysis:
    """Return the study of the first of some models. A reader is told if it saw the test span."""
    specs: list[Spec] = [project.spec(key) for key in keys]
    titles = project.models | {own_key(project): title_of(project.workbench.spec)}
    names: tuple[Text, ...] = distinct(titles[key] for key in keys)
    last = project.observed.index[-project.test_length - 1]
    remarks = tuple(
        msg("{model} was chosen with the test span in view, which favours it.", model=name)
        for key, name in zip(keys, names, strict=True)
        if (seen := project.seen_by(key)) is not None and seen > last
    )
    opening = [WorkingSection(msg("How the model was chosen"), remarks)]
    return Analysis.of_project(project, dict(zip(names, specs, strict=True)), opening)
