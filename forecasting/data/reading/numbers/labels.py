"""What a series' labels say about its numbers: that they count people, or are percentages."""

import re
from enum import IntEnum
from functools import lru_cache

import numpy as np
from numpy.typing import NDArray

from forecasting.data.quantity import Quantity, Unit
from forecasting.data.quantity.headings import PERCENTAGES, plain, sense_of
from forecasting.data.quantity.units import PEOPLE, named_in, split_unit
from forecasting.data.reading.layout.grid import TEXT
from forecasting.data.reading.layout.piece import Piece
from forecasting.data.reading.names.captions import captions_of

_PEOPLE = re.compile(rf"(?<![^\W\d_])(?:{PEOPLE})(?![^\W\d_])")
_SCALE_CODE = re.compile(r"(?<![^\W\d_])[km]\W*$")  # as in arrivals_k


class NumberKind(IntEnum):
    """This is what labels say that numbers are. Among one series' labels, the highest prevails."""

    UNKNOWN = 0
    COUNT = 1  # of single people, and so whole
    OTHER = 2
    PERCENT = 3


def mentions_people(pieces: list[Piece]) -> bool:
    """Return whether any series could be a count. It is far quicker than `labelled_cells`."""
    sheets = {id(piece.grid.tokens): piece.grid.tokens for piece in pieces}
    texts = [text for piece in pieces for text in (*piece.titles, piece.grid.sheet.name)]
    texts += [text for tokens in sheets.values() for text in tokens.cells[tokens.kind == TEXT]]
    return bool(_PEOPLE.search(plain(" ".join(texts))))


def labelled_cells(piece: Piece) -> NDArray[np.int8]:
    """Return a `NumberKind` for each cell.

    A series whose own labels say nothing goes by its sheet's.
    """
    captions = captions_of([piece], ())
    above = (captions.unit, *piece.titles, captions.title, piece.grid.sheet.name)
    described = zip(piece.paths, *(level.labels for level in piece.described), strict=True)
    own = [max(map(labelled, (*path, *others))) for path, *others in described]
    shared = next(filter(None, map(labelled, above)), NumberKind.UNKNOWN)
    if any(Unit.of(named_in(text) or text).scale != 1 for text in above):
        own = [NumberKind.OTHER if each == NumberKind.COUNT else each for each in own]
        shared = NumberKind.OTHER
    elif shared in own:  # the title is about that series, and not about those beside it
        shared = NumberKind.UNKNOWN
    series = np.array([each or shared for each in own], np.int8)
    return series.reshape(-1, len(piece.columns))[piece.groups]


@lru_cache(maxsize=4096)
def labelled(text: str) -> NumberKind:
    """Return what one label, title or file name says."""
    sense, words = sense_of(text), plain(text)
    unit = Unit.of(split_unit(text)[1] or words)
    if sense in PERCENTAGES or Quantity.of_unit(text).is_percent:
        return NumberKind.PERCENT
    if unit.scale != 1 or unit.currency or _SCALE_CODE.search(words):
        return NumberKind.OTHER
    # Tourists' spending is an amount too, but is still one without the tourists.
    rest = sense_of(_PEOPLE.sub(" ", words))
    if _PEOPLE.search(words) and sense in (None, "amount", "stock") and rest in (None, "stock"):
        return NumberKind.COUNT
    return NumberKind.OTHER if sense else NumberKind.UNKNOWN
