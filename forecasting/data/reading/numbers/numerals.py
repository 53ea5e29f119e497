"""The numbers of some cells under both decimal marks, and what they show about the mark."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Self

import numpy as np

from forecasting.data.reading.layout.grid import Flags
from forecasting.data.reading.layout.piece import Piece
from forecasting.data.series import Array

_FAR_LARGER = 30  # times, as 987 is than 1.023


@dataclass(frozen=True)
class Numerals:
    """This holds each cell's value with a decimal point and with a decimal comma, or else NaN."""

    point: Array
    comma: Array

    @classmethod
    def of(cls, piece: Piece) -> Self:
        codes = piece.grid.codes[np.ix_(piece.rows, piece.columns)]
        return cls(piece.grid.tokens.point[codes], piece.grid.tokens.comma[codes])

    @classmethod
    def pooled(cls, several: Sequence["Numerals"], cells: Sequence[Flags]) -> Self:
        """Return the chosen cells of several pieces, in one line."""
        pairs = list(zip(several, cells, strict=True))
        return cls(
            np.concatenate([each.point[chosen] for each, chosen in pairs]),
            np.concatenate([each.comma[chosen] for each, chosen in pairs]),
        )

    @cached_property
    def unclear(self) -> Flags:
        """Return the cells that can be read both ways, as 1.234 can."""
        return abs(self.point - self.comma) > 0

    @cached_property
    def shown(self) -> dict[str, Flags]:
        """Return, for each mark, the cells that can be read only with it."""
        point, comma = ~np.isnan(self.point), ~np.isnan(self.comma)
        return {"point": point & ~comma, "comma": comma & ~point}

    @property
    def marks(self) -> set[str]:
        """Return the decimal marks that some cell shows."""
        return {mark for mark, cells in self.shown.items() if cells.any()}

    @property
    def as_fractions(self) -> Array:
        """Return the sizes of the unclear cells, if their separator is a decimal mark."""
        return np.fmin(abs(self.point), abs(self.comma))[self.unclear]

    @property
    def separator(self) -> str | None:
        """Return the one that all the unclear cells have, or None."""
        with_point = (abs(self.point) < abs(self.comma))[self.unclear]
        if len(with_point) and with_point.any() == with_point.all():
            return "point" if with_point.all() else "comma"
        return None

    @property
    def whole(self) -> Array:
        """Return the sizes of the whole numbers that have no separator, apart from zeros."""
        values = abs(self.point[self.point == self.comma])
        return values[(values > 0) & (values % 1 == 0)]

    def has_hundreds_beside(self, fractions: Array) -> bool:
        """Return whether whole numbers under 1,000 dwarf a fraction, which is then thousands."""
        whole = self.whole
        return bool(len(whole) and _FAR_LARGER * fractions.min() < whole.max() < 1000)


def other_mark(mark: str) -> str:
    return "comma" if mark == "point" else "point"
