"""What the open series measures: one line that says it, and the control that changes it."""

import streamlit as st

from forecasting.core.messages import Message, msg, named
from forecasting.data.quantity import Quantity
from forecasting.i18n import _, ngettext, pgettext, say
from forecasting.project.project import Project
from forecasting.project.quantities import alike, in_the_same_doubt, passed_on, with_form, with_unit
from forecasting.ui.common import state
from forecasting.ui.common.options import choice, disclosure
from forecasting.ui.common.widgets import action, bound, text

_NAMES = {
    "amount": msg("An amount"),
    "balance": msg("A balance that can be negative"),
    "stock": msg("A stock"),
    "level": msg("A level"),
    "signed level": msg("A level that can be negative"),
    "share": msg("A share from 0 to 100"),
    "ratio": msg("A percentage that can pass 100"),
    "change": msg("A percentage that can be negative"),
}
_ANSWERS, _SIGNED_ANSWERS = ("share", "level", "amount"), ("change", "signed level", "balance")
_EXAMPLES = {
    "amount": msg("arrivals, exports"),
    "balance": msg("trade balance"),
    "stock": msg("population, reserves"),
    "level": msg("price, index, average"),
    "signed level": msg("temperature"),
    "share": msg("occupancy"),
    "ratio": msg("% of 2019"),
    "change": msg("growth, inflation"),
}


def description(quantity: Quantity) -> Message:
    """Describe a quantity, as in ``An amount, in million USD: a year is its total``."""
    what = _NAMES[quantity.form]
    if quantity.unit:
        what = msg("{kind}, in {unit}", kind=what, unit=named(quantity.unit))
    if quantity.is_summed:
        return msg("{what}: a year is its total", what=what)
    return msg("{what}: a year is its average", what=what)


def quantity_line(project: Project) -> None:
    """Say what the series measures, beside a button that opens the control."""
    quantity = project.quantity
    said = description(quantity)
    if quantity.is_unsure:
        said = msg("{description}. Is that right?", description=said)
    with st.container(horizontal=True, vertical_alignment="center", gap="small"):
        st.markdown(text(said), width="content")
        disclosure(
            pgettext("verb", "Change"),
            "data:quantity",
            440,
            lambda: _control(project),
            type="tertiary",
        )


def quantity_question(project: Project, page: str) -> None:
    """Where a year's figure rests on weak evidence, the question that settles it."""
    quantity = project.quantity
    if not quantity.is_unsure:
        return
    is_signed = quantity.floor is None
    share, level, amount = _SIGNED_ANSWERS if is_signed else _ANSWERS
    with st.container(border=True, horizontal=True, vertical_alignment="center"):
        st.markdown(_("These values look like rates, so a year is their average."), width="stretch")
        if project.y.abs().max() <= 100 and quantity.cap != 1:
            action(_("They are percentages"), lambda: _answer(share), f"{page}:rates")
        action(_("Average them"), lambda: _answer(level), f"{page}:levels")
        action(_("Add them up"), lambda: _answer(amount), f"{page}:amounts")


def _answer(form: str) -> None:
    project = state.current()
    state.replace(with_form(project, form, in_the_same_doubt(project)))


def _control(project: Project) -> None:
    quantity = project.quantity
    names = {
        form: msg("{kind} ({examples})", kind=name, examples=_EXAMPLES[form])
        for form, name in _NAMES.items()
    }
    choice(
        _("The series is"),
        names,
        quantity.form,
        lambda form: state.replace(with_form(state.current(), form)),
        "data:kind",
    )
    bound(
        st.text_input,
        _("Unit"),
        say(named(quantity.unit)),
        lambda unit: state.replace(with_unit(state.current(), unit)),
        "data:unit",
        placeholder=_("visits, million USD, %"),
        max_chars=60,
    )
    said = project.data.about.quantities
    if others := [name for name in alike(project) if said[name] != said[project.series]]:
        label = ngettext(
            "Use for the other series like it",
            "Use for the {count:,} other series like it",
            len(others),
        )
        action(label, lambda: state.replace(passed_on(state.current(), others)), "data:alike")
