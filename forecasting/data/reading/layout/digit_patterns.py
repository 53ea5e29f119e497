"""Numbers and full dates at array speed.

A million cells have only a few patterns, such as ``1.111,11`` or ``1111-11-11``. Each is read
once, by the rules for a single cell, and then only the digits of its cells are put in.
"""

import math
from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from forecasting.data.reading.dates.stamps import Stamps, full_dates
from forecasting.data.reading.numbers.notation import parse_number
from forecasting.data.series import Array

_LONGEST = 32  # characters; a longer cell is read alone
_EXACT_DIGITS = 15  # a float holds such a whole number exactly, so dividing it rounds correctly
_BATCH = 50_000  # cells at a time, which bounds the memory and numbers patterns in 16 bits
_ZERO, _ONE, _POINT, _OTHER = b"01.?"
_SHAPE_OF = np.full(128, _OTHER, np.uint8)
_SHAPE_OF[list(b"\0 +-.,/:TZ")] = list(b"\0 +-.,/:TZ")
_SHAPE_OF[_ZERO : _ZERO + 10] = _ONE


@dataclass(frozen=True)
class DigitPattern:
    """A digit pattern is a group of cells that differ only in their digits."""

    sample: str  # with 1 for every digit but a leading 0
    places: NDArray[np.int64]
    characters: NDArray[np.uint8]  # a row for each cell

    def dates(self) -> Stamps | None:
        return full_dates(self.sample, self.characters - _ZERO)

    def numbers(self) -> tuple[Array, Array]:
        """Return `parse_number` of every cell."""
        point, comma = parse_number(self.sample.strip())
        with_point = self._like(point)
        return with_point, with_point if point == comma else self._like(comma)

    def _like(self, value: float) -> Array:
        """Return the cells' values, where the sample has this one."""
        if not value or math.isnan(value):
            return np.full(len(self.places), value)
        columns = [at for at, character in enumerate(self.sample) if character.isdigit()]
        ones = int("".join(self.sample[at] for at in columns))
        decimals = round(math.log10(ones / abs(value)))
        if len(columns) <= _EXACT_DIGITS:
            whole = (self.characters[:, columns] - _ZERO) @ 10.0 ** np.arange(len(columns))[::-1]
            return np.copysign(whole / 10**decimals, value)
        written = np.insert(self.characters[:, columns], len(columns) - decimals, _POINT, axis=1)
        texts = np.ascontiguousarray(written).view(f"S{written.shape[1]}")[:, 0]
        return np.copysign(texts.astype(float), value)


def patterns_of(cells: NDArray[np.object_], places: NDArray[np.int64]) -> Iterator[DigitPattern]:
    """Yield the patterns of those texts at `places` that hold only digits and punctuation."""
    for start in range(0, len(places), _BATCH):
        batch = places[start : start + _BATCH]
        lengths = np.fromiter(map(len, cells[batch]), int, len(batch))
        batch = batch[lengths <= _LONGEST]
        width = 8 * (int(lengths[lengths <= _LONGEST].max(initial=0)) // 8 + 1)
        points = cells[batch].astype(f"U{width}").view(np.uint32).reshape(-1, width)
        characters = np.minimum(points, len(_SHAPE_OF) - 1).astype(np.uint8)
        samples = _SHAPE_OF.take(characters)
        first_digit = np.arange(len(batch)), np.argmax(samples == _ONE, axis=1)
        samples[first_digit] = np.where(
            characters[first_digit] == _ZERO, _ZERO, samples[first_digit]
        )
        is_plain = np.ones(len(batch), bool)
        is_plain[np.flatnonzero(samples == _OTHER) // width] = False
        for rows in _alike(samples, np.flatnonzero(is_plain)):
            sample = samples[rows[0]].tobytes().rstrip(b"\0").decode()
            yield DigitPattern(sample, batch[rows], characters.take(rows, axis=0))


def _alike(samples: NDArray[np.uint8], rows: NDArray[np.int64]) -> list[NDArray[np.int64]]:
    """Return `rows` in groups whose samples are equal. Eight characters are compared at a time."""
    groups = np.zeros(len(rows), np.int64)
    for word in samples.view(np.uint64)[rows].T:
        groups = pd.factorize(groups * len(rows) + pd.factorize(word)[0])[0]
    in_order = rows[np.argsort(groups.astype(np.uint16), kind="stable")]
    return np.split(in_order, np.cumsum(np.bincount(groups)))[:-1]
