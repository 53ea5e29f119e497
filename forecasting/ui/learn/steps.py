"""The four steps of SSA, on numbers few enough to check by hand."""

import numpy as np
import streamlit as st

from forecasting.charts.lessons import ssa as charts
from forecasting.core.errors import InputError
from forecasting.core.messages import msg
from forecasting.data.series import Array
from forecasting.i18n import _
from forecasting.ssa.decomposition import Decomposition, decompose
from forecasting.ssa.trajectory import embed
from forecasting.ui.learn.lesson import Lesson, chart, monthly, stage

NUMBERS = "12 15 11 9 16 19 15 14 20 22 19 17"
_FEWEST, _MOST, _LARGEST = 8, 12, 9999  # the palette has twelve colours, and the cells are small


def parse_numbers(typed: str) -> Array:
    """Numbers between spaces or semicolons. A comma may part them, or be a decimal mark."""
    words = typed.replace(";", " ").replace(", ", " ").replace("−", "-").split()
    words = words[0].split(",") if len(words) == 1 else words
    advice = msg(
        "Type {fewest} to {most} numbers with spaces between them, such as {example}.",
        fewest=_FEWEST,
        most=_MOST,
        example=NUMBERS,
    )
    try:
        values = np.array([float(word.strip(",").replace(",", ".")) for word in words])
    except ValueError:
        raise InputError("Some of that is not a number. {advice}", advice=advice) from None
    if not _FEWEST <= len(values) <= _MOST:
        raise InputError("That makes {count}. {advice}", count=len(values), advice=advice)
    if not 0.01 <= np.abs(values).max() <= _LARGEST:
        raise InputError(
            "The largest number must be from 0.01 to {most:,}, to fit the cells.", most=_LARGEST
        )
    return values


def matrix_of(ssa: Decomposition, group: list[int]) -> Array:
    """The sum of some components' layers of the trajectory matrix."""
    subspace = ssa.subspace(group)
    return subspace.vectors @ subspace.factors.T


def anti_diagonal(matrix: Array, time: int) -> Array:
    """The cells that stand for one time, counted from 1."""
    return matrix[np.indices(matrix.shape).sum(axis=0) == time - 1]


def draw() -> None:
    step = stage([_("① Embed"), _("② Decompose"), _("③ Group"), _("④ Average")], "steps:stage")
    left, right = st.columns([3, 2])
    typed = left.text_input(_("A dozen numbers (type your own)"), NUMBERS, key="steps:numbers")
    window = right.slider(_("Window"), 2, 6, 4, key="steps:window")
    ssa = decompose(monthly(parse_numbers(typed)), window)
    (_embed, _decompose, _group, _average)[step](ssa)


def _embed(ssa: Decomposition) -> None:
    st.markdown(
        _(
            "Slide a window of **{window}** along the numbers, and write each view as a column. "
            "That is the **trajectory matrix**.",
            window=ssa.window,
        )
    )
    left, right = st.columns([2, 3])
    with left:
        chart(charts.numbers_figure(ssa.values), _("Each time has a colour of its own."))
    with right:
        chart(
            charts.matrix_figure(embed(ssa.values, ssa.window)),
            _("Follow one colour: the same number repeats along an anti-diagonal."),
        )


def _decompose(ssa: Decomposition) -> None:
    st.markdown(
        _(
            "The singular value decomposition peels the matrix into **{count} layers**, largest "
            "first, that add up to it exactly. In a layer, every column has the same shape.",
            count=ssa.count,
        )
    )
    number = st.radio(_("Component"), range(1, ssa.count + 1), horizontal=True, key="steps:layer")
    left, right = st.columns([2, 3])
    with left:
        chart(
            charts.scree_figure(ssa.singular_values, (number,)),
            _(
                "Component {number} holds {share:.2%} of the sum of squares.",
                number=number,
                share=ssa.contributions[number - 1],
            ),
        )
    with right:
        chart(
            charts.matrix_figure(matrix_of(ssa, [number])),
            _("One layer. Cells of one colour need no longer agree."),
        )


def _group(ssa: Decomposition) -> None:
    st.markdown(_("Add up the layers that belong together. This is the step where **you** decide."))
    group = _chosen_group(ssa)
    left, right = st.columns([2, 3])
    with left:
        chart(charts.scree_figure(ssa.singular_values, tuple(group)), _("The group is in orange."))
    with right:
        chart(
            charts.matrix_figure(matrix_of(ssa, group)), _("The chosen layers, added cell by cell.")
        )


def _average(ssa: Decomposition) -> None:
    left, right = st.columns([2, 3])
    with left:
        group = _chosen_group(ssa)
    time = right.slider(_("Time"), 1, len(ssa.values), 5, key="steps:time")
    matrix, rebuilt = matrix_of(ssa, group), ssa.series_of(group)
    digits = charts.decimals_for(matrix.round(9))
    cells = [charts.short(cell, digits) for cell in anti_diagonal(matrix, time)]
    st.markdown(
        _(
            "Average each colour to get a series again. At time {time}: ({cells}) ÷ {count} ≈ "
            "**{mean}**",
            time=time,
            cells=" + ".join(cells),
            count=len(cells),
            mean=charts.short(rebuilt[time - 1], digits),
        )
    )
    left, right = st.columns([2, 3])
    with left:
        chart(charts.rebuilt_figure(ssa.values, rebuilt, time), _("The dot is that average."))
    with right:
        chart(
            charts.matrix_figure(matrix, time - 1), _("The bright cells all stand for that time.")
        )


def _chosen_group(ssa: Decomposition) -> list[int]:
    group = st.pills(
        _("Components in the group"),
        range(1, ssa.count + 1),
        selection_mode="multi",
        default=[1],
        key="steps:group",
    )
    return sorted(group)


LESSON = Lesson(
    msg("Four steps"),
    msg("SSA in four steps, on a dozen numbers"),
    draw,
    (
        (
            msg("What comes back if every component is in the group?"),
            msg(
                "The numbers themselves, exactly. SSA loses nothing until you leave something out. "
                "Try it in step ④."
            ),
        ),
        (
            msg("Why are the first and last values of a reconstruction the least reliable?"),
            msg(
                "Move *Time* to either end in step ④: only one cell is averaged there. A forecast "
                "starts from that very end."
            ),
        ),
    ),
)
