"""Small matrices as HTML, with one colour to each time, and their two animations.

The browser plays an animation alone. It moves one CSS number, ``--now``, through the steps, and
each cell works out from its own step, ``--at``, how bright it is.
"""

from collections.abc import Iterable
from html import escape

import numpy as np

from forecasting.charts import style
from forecasting.charts.lessons.common import short
from forecasting.data.series import Array
from forecasting.i18n import _

_SECONDS = 1.8  # for each step
_STILL = 0.7  # the share of a step in which nothing moves
# Streamlit drops a style sheet that holds a tag, so "<" is written as "\3c ".
_STYLE = r"""
@property --now {syntax: "\3c number>"; inherits: true; initial-value: 0}
.cells {height: 100%; display: flex; flex-direction: column; gap: .3rem; justify-content: center;
  container-type: inline-size; --wide: calc(100% / var(--columns))}
.cells .rows {position: relative; display: grid; flex: var(--rows) 1 0; min-height: 0;
  max-height: calc(var(--rows) * 3.2rem); grid-template: repeat(var(--rows), minmax(0, 1fr)) /
  repeat(var(--columns), minmax(0, 1fr))}
.cells span {display: grid; place-content: center; margin: 2px; border-radius: .2rem;
  font-size: min(1.25rem, 165cqw / var(--columns) / var(--digits)); line-height: 1}
.cells small {font-size: .9rem; line-height: 1.2}
.cells * {--far: max(var(--now) - var(--at), var(--at) - var(--now))}
.cells .appear span {opacity: clamp(.07, var(--now) - var(--at) + 1, 1)}
.cells .shine span {opacity: clamp(.3, 1 - var(--far), 1)}
.cells .frame {position: absolute; top: -1px; bottom: -1px; left: calc(var(--now) * var(--wide));
  width: calc(var(--span) * var(--wide)); border: 3px solid; border-radius: .3rem}
.cells .sums {display: grid; text-align: center; font-size: 1.1rem}
.cells .sums div {grid-area: 1 / 1; opacity: calc(1 - 2 * var(--far))}
"""


def decimals_for(values: Array) -> int:
    """None for whole or large numbers, so that they fit the cells of a matrix."""
    values = values.round(9)
    largest = np.abs(values).max()
    return 0 if largest >= 100 or (values == values.round()).all() else 1 if largest >= 0.5 else 2


def anti_diagonal(matrix: Array, time: int) -> Array:
    """Return the cells that stand for one time, counted from 0."""
    return matrix[np.indices(matrix.shape).sum(axis=0) == time]


def still(matrix: Array) -> str:
    return _film([_rows(matrix, decimals_for(matrix))], matrix, matrix.shape[1])


def sliding_window(values: Array, matrix: Array, stop: int | None) -> str:
    """Return an animation in which each view of a moving window becomes a column."""
    (window, count), digits = matrix.shape, decimals_for(values)
    parts = [
        _label(_("The series")),
        _rows(values[None], digits, frame=window),
        _label(_("The trajectory matrix")),
        _rows(matrix, digits, "appear", frame=1),
    ]
    return _film(parts, matrix, len(values), count, stop)


def averaging(matrix: Array, means: Array, stop: int | None) -> str:
    """Return an animation of each anti-diagonal's sum and mean. `stop` holds one step."""
    digits, sums = decimals_for(matrix), []
    places = max(digits, decimals_for(means))
    for time, mean in enumerate(means):
        cells = [short(cell, digits) for cell in anti_diagonal(matrix, time)[::-1]]
        line = _(
            "Time {time}: ({cells}) ÷ {count} ≈ {mean}",
            time=time + 1,
            cells=" + ".join(cells).replace("+ −", "− "),
            count=len(cells),
            mean=short(mean, places),
        )
        sums.append(f'<div style="--at: {time}">{escape(line)}</div>')
    parts = [
        _rows(matrix, digits, "shine"),
        f'<div class="sums">{"".join(sums)}</div>',
        _rows(means[None], places, "appear", frame=1),
    ]
    return _film(parts, matrix, len(means), len(means), stop)


def _label(words: str) -> str:
    return f"<small>{escape(words)}</small>"


def _rows(matrix: Array, digits: int, effect: str = "", frame: int = 0) -> str:
    """Cells "appear" by their column, or "shine" by their time. `frame` is a width in cells."""
    cells = [
        f'<span style="grid-area: {row + 1} / {column + 1}; '
        f"--at: {row + column if effect == 'shine' else column}; "
        f'background: {style.tint(style.colour(row + column), 0.45)}">{short(value, digits)}</span>'
        for (row, column), value in np.ndenumerate(matrix)
    ]
    if frame:
        cells.append(f'<div class="frame" style="--span: {frame}"></div>')
    return f'<div class="rows {effect}" style="--rows: {len(matrix)}">{"".join(cells)}</div>'


def _film(
    parts: Iterable[str], matrix: Array, columns: int, steps: int = 1, stop: int | None = 0
) -> str:
    digits = decimals_for(matrix)
    longest = max(len(short(value, digits)) for value in matrix.ravel())
    keyframes, motion = "", f"--now: {stop}"
    if stop is None:
        holds = (
            f"{step / steps:.2%}, {(step + _STILL) / steps:.2%} {{--now: {step}}}"
            for step in range(steps)
        )
        keyframes = f"@keyframes play{steps} {{{' '.join(holds)} to {{--now: {steps - 1}}}}}"
        motion = f"animation: play{steps} {steps * _SECONDS:g}s ease-in-out infinite"
    box = f'<div class="cells" style="--columns: {columns}; --digits: {longest}; {motion}">'
    return f"<style>{_STYLE}{keyframes}</style>{box}{''.join(parts)}</div>"
