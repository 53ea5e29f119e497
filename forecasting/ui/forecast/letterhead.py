"""The institution, the date of issue, the logo and the office's own PowerPoint template."""

from collections.abc import Callable
from typing import Any

import streamlit as st

from forecasting.core.messages import msg
from forecasting.i18n import _
from forecasting.project.briefing import Letterhead
from forecasting.project.project import Project
from forecasting.reports.export import with_logo, with_template
from forecasting.ui.common import state
from forecasting.ui.common.removal import remove_button
from forecasting.ui.common.transfer import data_uploader
from forecasting.ui.common.widgets import bound, guarded, text
from forecasting.ui.forecast.settings import change

_TURN = "forecast:letterhead-turn"


def panel(project: Project) -> None:
    """Draw the controls for the institution, the date, the logo and the template."""
    head = project.briefing.letterhead
    institution, date = st.columns([2, 1])
    with institution:
        hint = _("Who issues the briefing")
        bound(
            st.text_input,
            _("Institution"),
            head.institution,
            lambda new: _set(institution=new),
            "forecast:institution",
            placeholder=hint,
            max_chars=200,
        )
    with date:
        about = msg("Leave it empty for the day on which the forecast was made.")
        bound(
            _date_box,
            _("Date of issue"),
            head.date,
            lambda new: _set(date=new),
            "forecast:date",
            help=about,
        )
    if head.logo_png:
        _in_use(_("A logo is in use."), "logo", logo_png="")
    _upload(_("Logo (PNG or JPEG)"), "logo", lambda content, name: with_logo(head, content))
    if head.template:
        said = _("The slides use the template {name}.", name=head.template_name)
        _in_use(said, "template", template="", template_name="")
    _upload(
        _("PowerPoint template (.pptx or .potx)"),
        "template",
        lambda content, name: with_template(head, content, name),
    )


def _date_box(label: str, **options: Any) -> None:
    st.date_input(label, None, format="DD/MM/YYYY", **options)


def _set(**fields: Any) -> None:
    change(letterhead=state.current().briefing.letterhead.but(**fields))


def _in_use(said: str, key: str, **without: str) -> None:
    with st.container(horizontal=True, vertical_alignment="center"):
        st.markdown(text(said), width="stretch")
        remove_button(lambda: _set(**without), key, icon=":material/delete:")


def _upload(label: str, name: str, taking: Callable[[bytes, str], Letterhead]) -> None:
    # A new key after each success empties the uploader.
    turn = st.session_state.get(_TURN, 0)
    upload = data_uploader(label, key=f"forecast:{name}:{turn}")
    if upload is not None:
        with guarded():
            change(letterhead=taking(upload.getvalue(), upload.name))
            st.session_state[_TURN] = turn + 1
            st.rerun()
