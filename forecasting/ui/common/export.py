"""A model as Python, for the user to copy."""

import streamlit as st

from forecasting.i18n import _
from forecasting.models.base import Spec
from forecasting.project.project import Project
from forecasting.project.recipe import python_for


def show_python(project: Project, spec: Spec) -> None:
    """Show a program that fits the training span and forecasts the test span."""
    st.caption(_("This program gives the model's forecast of the test span. The button copies it."))
    program = python_for(project, spec, project.observed.index[-project.test_length - 1])
    st.code(program, "python", height=min(300, 40 + 21 * len(program.splitlines())))
