"""The Learn page: which lesson and stage are open, and the frame around them."""

from urllib.parse import urlencode

import streamlit as st

from forecasting.core.messages import msg
from forecasting.i18n import _, say
from forecasting.ui.common import address, projector
from forecasting.ui.common.options import choice
from forecasting.ui.common.shell import PAGES
from forecasting.ui.learn import (
    build,
    fuzzy,
    hybrid,
    recurrence,
    screen,
    separability,
    steady,
    steps,
    window,
)
from forecasting.ui.learn.controls import Stages
from forecasting.ui.learn.fooling import lesson as fooling
from forecasting.ui.learn.lesson import Lesson, Stage

# The keys are in links that teachers have handed out: never rename one.
LESSONS = {
    "steps": steps.LESSON,
    "build": build.LESSON,
    "window": window.LESSON,
    "recurrence": recurrence.LESSON,
    "fuzzy": fuzzy.LESSON,
    "fooling": fooling.LESSON,
    "separability": separability.LESSON,
    "hybrid": hybrid.LESSON,
    "steady": steady.LESSON,
}
_SLUGS = list(LESSONS)
_OURS = {"lesson", "stage"} | {
    control.name
    for lesson in LESSONS.values()
    for stage in lesson.stages
    for control in stage.controls
}


def course() -> None:
    """Draw the lesson that the address names, or the first."""
    asked = st.query_params.get("lesson", "")
    slug = asked if asked in LESSONS else _SLUGS[0]
    st.html(screen.STYLE)
    with st.container(key="screen", height=700, border=False):
        _heading(slug)
        number = _stage_number(slug)
        stage = LESSONS[slug].stages[number - 1]
        screen.show(stage, slug)
        with st.container(horizontal=True, vertical_alignment="center"):
            _folded(LESSONS[slug], stage)
            _link(slug)
            st.space("stretch")
            _onward(slug, number)


def _heading(slug: str) -> None:
    names = {key: f"{number} · {say(LESSONS[key].label)}" for number, key in enumerate(LESSONS, 1)}
    with st.container(horizontal=True, vertical_alignment="center", key="heading"):
        st.header(say(LESSONS[slug].title), anchor=False, width="stretch")
        choice(_("Lesson"), names, slug, _open, "learn:lesson", label_visibility="collapsed")
        projector.switch()


def _stage_number(slug: str) -> int:
    stages = LESSONS[slug].stages
    if len(stages) == 1:
        return 1
    names = tuple(stage.name for stage in stages)
    return int(Stages("stage", msg("Stage"), 1, 1, len(stages), names=names).draw(slug, {}))


def _folded(lesson: Lesson, stage: Stage) -> None:
    with st.popover(_("Equation"), icon=":material/functions:"):
        st.latex(stage.equation)
        st.markdown(say(stage.symbols))
    with st.popover(_("Ask the class"), icon=":material/help:"), st.container(width=700):
        for question, answer in lesson.questions:
            st.expander(say(question), key=f"learn:question:{question}").markdown(say(answer))


def _link(slug: str) -> None:
    query = urlencode({"lesson": slug} | dict(st.query_params) | {"lesson": slug}, safe=",")
    with st.popover(_("Link"), icon=":material/link:"):
        st.markdown(_("This link opens the same stage with the same settings."))
        st.code(f"{st.context.url or ''}?{query}", language=None, wrap_lines=True)


def _onward(slug: str, number: int) -> None:
    """Draw the way on from a numbered stage: to the next stage, or else to the next lesson."""
    if later := LESSONS[slug].stages[number:]:
        label, onward = _("Next: {stage}", stage=later[0].name), ("stage", str(number + 1))
        st.button(label, key="learn:next", type="primary", on_click=address.write, args=onward)
    elif slug == _SLUGS[-1]:
        kept = {name: value for name, value in st.query_params.items() if name not in _OURS}
        label = _("Next: do the published results hold?")
        st.page_link(PAGES["Papers"].script, label=label, query_params=kept)
    else:
        following = _SLUGS[_SLUGS.index(slug) + 1]
        label = _("Next lesson: {lesson}", lesson=LESSONS[following].label)
        st.button(label, key="learn:next", type="primary", on_click=_open, args=(following,))


def _open(slug: str) -> None:
    for name in _OURS - {"lesson"}:
        address.write(name, None)
    address.write("lesson", slug)
