"""Counts in which a spreadsheet has already taken a thousands separator for a decimal mark.

Excel in English turns 455.930 into the number 455.93, and leaves 1.012.345 as text.
"""

import numpy as np

from forecasting.core.errors import InputError
from forecasting.data.reading.layout.grid import Flags
from forecasting.data.reading.layout.piece import Piece
from forecasting.data.reading.numbers.numerals import Numerals


def check_beside_millions(piece: Piece, numerals: Numerals) -> None:
    """Refuse a column that has fractions among millions which use their mark for thousands."""
    point, comma, shown = numerals.point, numerals.comma, numerals.shown
    millions = {
        mark: (shown[mark] & (getattr(numerals, mark) >= 1e6)).any(axis=0) for mark in shown
    }
    if not (millions["point"] | millions["comma"]).any():
        return
    values = np.fmax(point, comma)
    suspect = (point == comma) & (millions["point"] | millions["comma"])
    suspect |= (shown["point"] & millions["comma"]) | (shown["comma"] & millions["point"])
    if (cells := suspect & (values % 1 > 0) & (values > 100) & (values < 1000)).any():
        row, column = np.argwhere(cells)[0]
        raise InputError(
            "Cell {cell} holds {value:g} among millions: the spreadsheet seems to have taken a "
            "thousands separator for a decimal mark. Retype such cells without separators.",
            cell=piece.grid.cell_name(piece.rows[row], piece.columns[column]),
            value=values[row, column],
        )


def fractions_in(numerals: Numerals) -> Flags:
    """Return the cells that are no whole numbers, if the decimal mark is a point."""
    return numerals.point % 1 > 0


def has_three_decimals(numerals: Numerals) -> bool:
    """Return whether any number has three decimals. It spares most files a slower test."""
    small = numerals.point[(numerals.point > 1) & (numerals.point < 1000)]
    return bool((np.round(1000 * small, 6) % 10 > 0).any())


def seem_converted(counts: Numerals) -> bool:
    """Return whether counts that are surely written as fractions all look like thousands."""
    cells = fractions_in(counts)
    if not (cells & ~counts.unclear).any() or "comma" in counts.marks:
        return False
    thousands = 1000 * counts.point[cells]
    digits = np.round(thousands)
    return bool(
        np.allclose(thousands, digits, rtol=0, atol=1e-6)
        and np.mean(digits % 10 > 0) > 0.5
        and digits.min() > 1000
        and np.nanmax(counts.point) < 1000
    )
