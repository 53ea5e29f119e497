"""The four steps of SSA, on numbers few enough to check by hand."""

from dataclasses import dataclass

import numpy as np

from forecasting.charts.lessons import matrices
from forecasting.charts.lessons import ssa as charts
from forecasting.core.errors import InputError
from forecasting.core.messages import msg
from forecasting.data.series import Array
from forecasting.data.typed_numbers import read_numbers
from forecasting.i18n import _
from forecasting.ssa.decomposition import Decomposition, decompose
from forecasting.ssa.trajectory import embed
from forecasting.ui.learn.controls import NumberList, Several, Slider, Switch, Values
from forecasting.ui.learn.data import monthly
from forecasting.ui.learn.lesson import Lesson, Panel, Slide, Stage

NUMBERS = "12 15 11 9 16 19 15 14 20 22 19 17"
_FEWEST, _MOST, _LARGEST = 8, 12, 9999  # the palette has twelve colours, and the cells are small
_LONGEST = 6  # window


def parse_numbers(typed: str) -> Array:
    """Return the lesson's numbers from a link, which always writes them in English."""
    values = np.array(read_numbers(typed, "en"))
    advice = msg(
        "Type {fewest} to {most} numbers with spaces between them, such as {example}.",
        fewest=_FEWEST,
        most=_MOST,
        example=NUMBERS,
    )
    if not _FEWEST <= len(values) <= _MOST:
        raise InputError("That makes {count}. {advice}", count=len(values), advice=advice)
    if not 0.01 <= np.abs(values).max() <= _LARGEST:
        raise InputError(
            "The largest number must be from 0.01 to {most:,}, to fit the cells.", most=_LARGEST
        )
    return values


def matrix_of(ssa: Decomposition, group: list[int]) -> Array:
    """Return the sum of some components' layers of the trajectory matrix."""
    subspace = ssa.subspace(group)
    return subspace.vectors @ subspace.factors.T


def _decomposed(numbers: str, window: int) -> Decomposition:
    return decompose(monthly(parse_numbers(numbers)), window)


def _embed(numbers: str, window: int, play: bool, start: int) -> Slide:
    values = parse_numbers(numbers)
    matrix = embed(values, window)
    return Slide(
        _(
            "Slide a window of **{window}** along the numbers, and write each view as a column. "
            "That is the **trajectory matrix**.",
            window=window,
        ),
        [
            Panel(
                matrices.sliding_window(values, matrix, None if play else start - 1),
                _("Each time has its own colour. The frame is the window."),
            )
        ],
        [
            _(
                "The window fits in {columns} places, so the matrix has {rows} rows and {columns} "
                "columns. Each number repeats along a rising line, called an **anti-diagonal**.",
                rows=window,
                columns=matrix.shape[1],
            )
        ],
    )


def _layers(ssa: Decomposition, group: list[int], how_to_read: str) -> list[Panel]:
    return [
        Panel(charts.scree_figure(ssa.singular_values, tuple(group)), _("The size of each layer.")),
        Panel(matrices.still(matrix_of(ssa, group)), how_to_read, 2.4),
    ]


def _decompose(numbers: str, window: int, component: int) -> Slide:
    ssa = _decomposed(numbers, window)
    return Slide(
        _(
            "The singular value decomposition splits the matrix into **{count} layers** that add "
            "up to it exactly, largest first. Each layer is one **component**.",
            count=ssa.count,
        ),
        _layers(ssa, [component], _("One layer. All its columns have the same shape.")),
        [
            _(
                "Component {number} holds **{share:.2%}** of the matrix's sum of squares.",
                number=component,
                share=ssa.contributions[component - 1],
            )
        ],
    )


def _group(numbers: str, window: int, group: list[int]) -> Slide:
    ssa = _decomposed(numbers, window)
    share = sum(ssa.contributions[number - 1] for number in group)
    return Slide(
        _("Add up the layers that belong together. This is the step where **you** decide."),
        _layers(ssa, group, _("The chosen layers, added cell by cell.")),
        [_("The group holds **{share:.2%}** of the matrix's sum of squares.", share=share)],
    )


def _average(numbers: str, window: int, group: list[int], play: bool, time: int) -> Slide:
    ssa = _decomposed(numbers, window)
    stop = None if play else time - 1
    return Slide(
        _(
            "Cells of one colour stand for the same time, but may now differ. Take their mean to "
            "get a series again. This is **diagonal averaging**."
        ),
        [
            Panel(
                matrices.averaging(matrix_of(ssa, group), ssa.series_of(group), stop),
                _("The bright cells are averaged, and their mean goes in the bottom row."),
            )
        ],
        [
            _(
                "A value in the middle is the mean of {count} cells. The first and the last value "
                "each come from one cell only.",
                count=int(ssa.weights.max()),
            )
        ],
    )


def _result(numbers: str, window: int, group: list[int]) -> Slide:
    ssa = _decomposed(numbers, window)
    rebuilt = ssa.series_of(group)
    if len(group) == ssa.count:
        finding = _("Every component is in the group, so the numbers come back exactly.")
    else:
        finding = _(
            "On average, the reconstruction is **{gap:,.2f}** away from the numbers.",
            gap=np.abs(ssa.values - rebuilt).mean(),
        )
    return Slide(
        _(
            "The means are the group's **reconstruction**. What the group leaves out is the "
            "**remainder**."
        ),
        [
            Panel(
                charts.rebuilt_figure(ssa.values, rebuilt),
                _("The gap between the two lines is the remainder."),
            )
        ],
        [finding],
    )


def _length(earlier: Values) -> int:
    return len(parse_numbers(earlier["numbers"]))


def _columns(earlier: Values) -> int:
    return _length(earlier) - earlier["window"] + 1


def _components(earlier: Values) -> int:
    return min(earlier["window"], _columns(earlier))


@dataclass(frozen=True)
class _Stop(Slider):
    """Moving it stops the animation there."""

    def write(self, value: float) -> None:
        super().write(value)
        _PLAY.write(False)


_SERIES = (
    NumberList("numbers", msg("Numbers (type your own)"), NUMBERS, parse_numbers),
    Slider("window", msg("Window"), 4, 2, _LONGEST),
)
_PLAY = Switch("play", msg("Play"), True)
_GROUP = Several("group", msg("Components in the group"), [1], _LONGEST, _components)
_STAGES = (
    Stage(
        msg("Embed"),
        (*_SERIES, _PLAY, _Stop("start", msg("Stop at column"), 1, 1, _MOST - 1, most=_columns)),
        _embed,
        r"X_{i,j} = y_{i+j-1}, \qquad i = 1, \dots, L, \quad j = 1, \dots, N-L+1",
        msg("*y* is the series, *N* its length, *L* the window, and *X* the trajectory matrix."),
    ),
    Stage(
        msg("Decompose"),
        (*_SERIES, Slider("component", msg("Component"), 1, 1, _LONGEST, most=_components)),
        _decompose,
        r"X = X_1 + \dots + X_d, \qquad X_k = \sigma_k \, U_k V_k^{\top}",
        msg(
            "There are *d* layers. In layer *k*, the singular value *σ* is its size, the "
            "eigenvector *U* is the shape of its columns, and *V* is the strength of each column."
        ),
    ),
    Stage(
        msg("Group"),
        (*_SERIES, _GROUP),
        _group,
        r"X_G = \sum_{k \in G} X_k",
        msg("*G* is the set of components in the group. Each *X* on the right is one layer."),
    ),
    Stage(
        msg("Average"),
        (*_SERIES, _GROUP, _PLAY, _Stop("time", msg("Stop at time"), 1, 1, _MOST, most=_length)),
        _average,
        r"g_t = \frac{1}{w_t} \sum_{i+j-1=t} (X_G)_{i,j}",
        msg("*g* is the group's series. *w* is the number of cells that stand for time *t*."),
    ),
    Stage(
        msg("The result"),
        (*_SERIES, _GROUP),
        _result,
        r"y_t = g_t + r_t",
        msg("*y* is the series, *g* the group's reconstruction, and *r* the remainder."),
    ),
)
LESSON = Lesson(
    msg("Four steps"),
    msg("SSA in four steps, on a dozen numbers"),
    _STAGES,
    (
        (
            msg("What comes back if every component is in the group?"),
            msg(
                "The numbers themselves, exactly. SSA loses nothing until you leave something out. "
                "Try it in stage ⑤."
            ),
        ),
        (
            msg("Why are the first and last values of a reconstruction the least reliable?"),
            msg(
                "Stop at either end in stage ④: only one cell is averaged there. A forecast "
                "starts from that end. Lesson 9 shows what this costs."
            ),
        ),
    ),
)
