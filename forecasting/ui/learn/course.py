"""The Learn page: which lesson is open, its link, and the frame around it."""

import streamlit as st

from forecasting.i18n import _, say
from forecasting.ui.common.options import choice
from forecasting.ui.common.shell import link
from forecasting.ui.common.widgets import bound, guarded
from forecasting.ui.learn import build, fuzzy, recurrence, steps, window
from forecasting.ui.learn.fooling import lesson as fooling
from forecasting.ui.learn.lesson import on_projector

# The keys are in links that teachers have handed out: never rename one.
LESSONS = {
    "steps": steps.LESSON,
    "build": build.LESSON,
    "window": window.LESSON,
    "recurrence": recurrence.LESSON,
    "fuzzy": fuzzy.LESSON,
    "fooling": fooling.LESSON,
}
_SLUGS = list(LESSONS)
# The menu starts where other pages have a heading, and must clear Streamlit's top bar.
_STYLE = "<style>.stMainBlockContainer {padding-top: 3.8rem !important}</style>"
_PROJECTOR = """<style>
html {font-size: clamp(16px, 1.15vw, 22px) !important}
.js-plotly-plot text, #js-plotly-tester text {font-size: 0.9rem !important}
.js-plotly-plot .textpoint text {font-size: 1.1rem !important}
[data-testid=stSidebar] {display: none}
.stMainBlockContainer {max-width: none !important}
[data-testid=stCaptionContainer] {opacity: 0.9}
</style>"""


def course() -> None:
    """Draw the lesson that the address names, or the first."""
    asked = st.query_params.get("lesson", "")
    slug = asked if asked in LESSONS else _SLUGS[0]
    lesson = LESSONS[slug]
    _heading(slug)
    with guarded():
        lesson.draw()
    st.markdown(_("**Ask the class**"))
    for question, answer in lesson.questions:
        st.expander(say(question)).markdown(say(answer))
    _footer(slug)


def _heading(slug: str) -> None:
    projector = on_projector()
    st.html(_STYLE + _PROJECTOR if projector else _STYLE)
    choice(
        _("Lesson"),
        {key: f"{number} · {say(LESSONS[key].label)}" for number, key in enumerate(LESSONS, 1)},
        slug,
        _open,
        "learn:lesson",
        st.pills,
        required=True,
        label_visibility="collapsed",
    )
    with st.container(horizontal=True, vertical_alignment="center", wrap=False):
        st.subheader(say(LESSONS[slug].title), anchor=False)
        bound(st.toggle, _("Projector"), projector, _project, "learn:projector")


def _footer(slug: str) -> None:
    with st.container(horizontal=True, vertical_alignment="center"):
        if slug == _SLUGS[-1]:
            link("Papers", _("Next: do the published results hold?"))
        else:
            following = _SLUGS[_SLUGS.index(slug) + 1]
            label = _("Next: {lesson}", lesson=LESSONS[following].label)
            st.button(label, key="learn:next", type="primary", on_click=_open, args=(following,))
        address = f"Learn?lesson={slug}"
        st.caption(
            _("[Link to this lesson]({address}). No lesson changes your project.", address=address)
        )


def _open(slug: str) -> None:
    st.query_params["lesson"] = slug


def _project(on: bool) -> None:
    if on:
        st.query_params["projector"] = "on"
    else:
        st.query_params.pop("projector", None)
