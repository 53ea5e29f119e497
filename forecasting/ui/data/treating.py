"""Changing what is done to the series, for every model of the project."""

from forecasting.ui.common import state


def change_treatment(**changes: object) -> None:
    """Refused if it would leave nothing to train on. A shock can always be removed."""
    project = state.current()
    treatment = project.treatment.but(**changes)
    changed = project.but(treatment=treatment)
    if len(treatment.shocks) >= len(project.treatment.shocks):
        for y in (project.train, project.y):
            changed.treated(y)
    state.change(treatment=treatment)
