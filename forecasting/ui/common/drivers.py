"""The one control that chooses a series' drivers."""

from collections.abc import Callable, Sequence

import streamlit as st

from forecasting.briefing.naming import readable
from forecasting.i18n import _
from forecasting.project.project import Project
from forecasting.ui.common.shell import link
from forecasting.ui.common.widgets import bound, text


def driver_picker(
    project: Project, chosen: Sequence[str], apply: Callable[[list[str]], object], key: str
) -> None:
    """Draw the list of columns that may explain the open series, or say how to get one.

    Args:
        project: The project.
        chosen: The drivers in use, which are listed even if they would not be offered.
        apply: Called with the new names.
        key: The list's key in the session state.
    """
    options = list(dict.fromkeys([*project.data.possible_drivers(project.series), *chosen]))
    if not options:
        st.info(
            _(
                "A driver is another column that helps to explain the series, such as an exchange "
                "rate or airline seats. Add a file that has one, or open the sample of Bali "
                "arrivals with the rupiah."
            )
        )
        link("Data", _("Go to Data"))
        return
    bound(
        st.multiselect,
        _("Which columns might explain {series}?", series=text(readable(project.series))),
        list(chosen),
        apply,
        key,
        options=options,
        format_func=readable,
        placeholder=_("Choose one or more drivers"),
    )
