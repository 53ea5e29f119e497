"""Reading the value of each cell, with the decimal mark that the other numbers show."""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property
from pathlib import PurePath

import numpy as np
from numpy.typing import NDArray

from forecasting.core.messages import joined, msg
from forecasting.data.reading import words
from forecasting.data.reading.layout.grid import MISSING, NUMBER, TEXT, Flags
from forecasting.data.reading.layout.piece import Piece
from forecasting.data.reading.numbers import converted
from forecasting.data.reading.numbers.labels import (
    NumberKind,
    labelled,
    labelled_cells,
    mentions_people,
)
from forecasting.data.reading.numbers.numerals import Numerals, other_mark
from forecasting.data.reading.options import AmbiguousError, ReadOptions
from forecasting.data.reading.report import ReadingReport, quoted
from forecasting.data.series import Array

_MANY = 30  # numbers that all have three decimals; a fraction would sometimes drop a final zero
_TEXTS = 200  # that show a file's language
_MOST_MARKS, _MOST_REPORTED = 9, 1000  # cells
_ADVICE = msg("Set decimal to point or comma.")


def values_of(pieces: list[Piece], options: ReadOptions, report: ReadingReport) -> Iterator[Array]:
    """Return the numbers in each piece of one file."""
    file = _DecimalEvidence(
        pieces, [Numerals.of(piece) for piece in pieces], options.decimal, report
    )
    if len(file.marks) > 1:
        report.note(
            msg("Both points and commas serve as decimal marks in this file."), warning=True
        )
    elif file.marks:
        report.guess("decimal", *file.marks)
    for place, (piece, numerals) in enumerate(zip(pieces, file.numerals, strict=True)):
        converted.check_beside_millions(piece, numerals)
        use_comma = np.isnan(numerals.point) | file.read_with_comma(place)
        _note_gaps(piece, report)
        values = np.where(use_comma, numerals.comma, numerals.point)
        if file.restores_thousands:
            cells = file.cells(NumberKind.COUNT)[place] & converted.fractions_in(numerals)
            values = np.where(cells, np.round(1000 * numerals.point), values)
        yield _without_codes(values, report)
    if report.guesses.get("decimal") == "comma" and not options.decimal:
        report.note(msg("The decimal mark is a comma; points separate thousands."))


@dataclass
class _DecimalEvidence:
    """This weighs one file's evidence on numbers like 1.234. Labels are read only if needed."""

    pieces: list[Piece]
    numerals: list[Numerals]
    asked: str | None  # the user's decimal mark
    report: ReadingReport

    @cached_property
    def marks(self) -> set[str]:
        return {mark for each in self.numerals for mark in each.marks}

    def cells(self, kind: NumberKind) -> list[Flags]:
        """Return, in each piece, the cells whose labels say that they are of this kind."""
        return [each == kind for each in self._labelled]

    def read_with_comma(self, place: int) -> Flags:
        """Return the unclear cells of a piece whose decimal mark is a comma."""
        numerals = self.numerals[place]
        if not numerals.unclear.any():
            return numerals.unclear
        if not self.asked and len(self.marks) == 1:
            # Only a count that would be a fraction gives reason to doubt a file's one mark.
            (mark,) = self.marks
            if numerals.separator == other_mark(mark) or not self._mentions_people:
                return numerals.unclear & (mark == "comma")
        left, with_comma = numerals.unclear.copy(), np.zeros_like(numerals.unclear)

        def settle(cells: Flags, mark: str | None) -> None:
            if mark:
                with_comma[left & cells] = mark == "comma"
                left[left & cells] = False

        settle(self.cells(NumberKind.PERCENT)[place], self._mark_of_percentages)
        settle(left, self.asked)
        if left.any():
            settle(self.cells(NumberKind.COUNT)[place], self._mark_of_counts)
            point, comma = (np.logical_or.reduce(cells) for cells in numerals.shown.values())
            settle(point & ~comma, "point")
            settle(comma & ~point, "comma")
        if left.any():
            settle(left, self._mark_of_the_rest)
        if left.any():
            raise _question(self.pieces[place], left)
        return with_comma

    @cached_property
    def restores_thousands(self) -> bool:
        """Return whether the user has asked to multiply counts such as 455.93 by 1,000."""
        if self.asked == "point" or not any(map(converted.has_three_decimals, self.numerals)):
            return False
        if not self._mentions_people:
            return False
        counts = self._pool(NumberKind.COUNT)
        if not converted.seem_converted(counts):
            return False
        fractions = counts.point[converted.fractions_in(counts)]
        cause = msg(
            "{value:g} is no whole number of people. Either the table is in thousands, or a "
            "spreadsheet took the point in {value:.3f} for a decimal mark.",
            value=fractions[0],
        )
        advice = msg(
            "With a comma as the decimal mark, it is read as {count:.0f}.",
            count=1000 * fractions[0],
        )
        if not self.asked and len(counts.whole) > 1 and counts.has_hundreds_beside(fractions):
            raise AmbiguousError(joined([cause, advice]), _ADVICE, "decimal")
        if not self.asked:
            self.report.note(joined([cause, advice]), warning=True)
        return self.asked == "comma"

    @cached_property
    def _mentions_people(self) -> bool:
        return mentions_people(self.pieces)

    @cached_property
    def _labelled(self) -> list[NDArray[np.int8]]:
        return [labelled_cells(piece) for piece in self.pieces]

    def _pool(self, kind: NumberKind) -> Numerals:
        return Numerals.pooled(self.numerals, self.cells(kind))

    @cached_property
    def _mark_of_percentages(self) -> str | None:
        """Return the mark that other percentages show.

        In a file that shows none, 2.925 is under three.
        """
        rates = self._pool(NumberKind.PERCENT)
        if len(rates.marks) == 1:
            return rates.marks.pop()
        if self.asked or self.marks or not (mark := rates.separator):
            return None
        is_large = rates.has_hundreds_beside(rates.as_fractions)  # as growth after a closure is
        return self._guess(other_mark(mark) if is_large else mark, rates)

    @cached_property
    def _mark_of_counts(self) -> str | None:
        """Return the mark that other counts show, or else the one that makes them whole."""
        counts = self._pool(NumberKind.COUNT)
        if counts.marks or not counts.separator:
            return counts.marks.pop() if len(counts.marks) == 1 else None
        mark, small = other_mark(counts.separator), counts.as_fractions
        if self.marks == {mark}:
            return mark
        # A program that wrote fractions would have dropped the zero of 455.930.
        has_final_zero = (np.round(1000 * small) % 10 == 0).any()
        has_hundreds = 0 < counts.whole.max(initial=0) < 1000
        is_usual = mark == "point" and self.pieces[0].grid.sheet.separator == "comma"
        if not self.marks and (has_final_zero or has_hundreds or is_usual):
            return self._guess(mark, counts)
        for piece, each, cells in zip(
            self.pieces, self.numerals, self.cells(NumberKind.COUNT), strict=True
        ):
            if (each.unclear & cells).any():
                raise _question(piece, each.unclear & cells)
        return None

    @cached_property
    def _mark_of_the_rest(self) -> str | None:
        """Return the mark that the file shows, or else its habit. None if it is a toss-up."""
        if self.marks:
            return next(iter(self.marks)) if len(self.marks) == 1 else None
        columns = [
            ~percent & (each.unclear & ~percent).any(axis=0)
            for each, percent in zip(self.numerals, self.cells(NumberKind.PERCENT), strict=True)
        ]
        numerals = Numerals.pooled(self.numerals, columns)
        if not (separator := numerals.separator):
            return None
        small, beside = numerals.as_fractions, numerals.whole
        # 987 beside 1.023 is a count. So is 45 among many numbers that never drop a final zero.
        is_many = len(small) >= _MANY and 0 < beside.max(initial=0) < 1000
        if is_many or numerals.has_hundreds_beside(small):
            return self._guess(other_mark(separator), numerals)
        if self.pieces[0].grid.sheet.separator != "comma":
            return None
        if separator == "point" and (len(beside) or self._may_part_thousands_by_points):
            return None
        return self._guess("point", numerals)  # the convention of comma-separated files

    @property
    def _may_part_thousands_by_points(self) -> bool:
        """Return whether the file is Indonesian, has such counts, or is named after a count."""
        grid = self.pieces[0].grid
        texts = grid.tokens.cells[grid.tokens.kind == TEXT][:_TEXTS]
        is_named = labelled(PurePath(grid.sheet.file).stem) == NumberKind.COUNT
        return (
            any(words.INDONESIAN.search(text) for text in texts)
            or self._mark_of_counts == "comma"
            or (is_named and bool(self._pool(NumberKind.UNKNOWN).unclear.any()))
        )

    def _guess(self, mark: str, numerals: Numerals) -> str:
        """Note that `mark` was chosen for these numbers, and give it back."""
        small = numerals.as_fractions[0]
        example = f"{small:.3f}".replace(".", "." if numerals.separator == "point" else ",")
        if mark == numerals.separator:
            line = msg(
                "{example} was read as a decimal fraction. If that is wrong, set the decimal mark.",
                example=example,
            )
        else:
            line = msg(
                "{example} was read as {value:.0f}. If that is wrong, set the decimal mark.",
                example=example,
                value=small * 1000,
            )
        self.report.guess("decimal", mark)
        self.report.note(line, warning=True)
        return mark


def _without_codes(values: Array, report: ReadingReport) -> Array:
    """-999 stands for "no value" in a series that is otherwise never negative."""
    negative = values < 0
    if not negative.any():
        return values
    codes = np.isin(values, (-999, -999.9, -999.99, -9999, -99999))
    codes &= (codes == negative).all(axis=0)
    items = [f"{code:g}" for code in np.unique(values[codes])]
    report.gather(msg("Taken as a code for no value: {items}."), items, warning=True)
    return np.where(codes, np.nan, values)


def _question(piece: Piece, cells: Flags) -> AmbiguousError:
    row, column = np.argwhere(cells)[0]
    grid, place = piece.grid, (piece.rows[row], piece.columns[column])
    code = grid.codes[place]
    cause = msg(
        "{text} in cell {cell} is {point:g} if the decimal mark is a point, and {comma:g} if it "
        "is a comma.",
        text=quoted(grid.text(*place)),
        cell=grid.cell_name(*place),
        point=grid.tokens.point[code],
        comma=grid.tokens.comma[code],
    )
    return AmbiguousError(cause, _ADVICE, "decimal")


def _note_gaps(piece: Piece, report: ReadingReport) -> None:
    grid, at = piece.grid, np.ix_(piece.rows, piece.columns)
    kind = grid.kind[at]
    if (kind == NUMBER).all():
        return
    marks = np.unique(grid.codes[at][kind == MISSING])[:_MOST_MARKS]
    report.gather(
        msg("Read as no value, not as zero: {items}."), [quoted(grid.tokens.text(c)) for c in marks]
    )
    places = [
        (piece.rows[i], piece.columns[j]) for i, j in np.argwhere(kind == TEXT)[:_MOST_REPORTED]
    ]
    items = [
        msg("{text} in {cell}", text=quoted(grid.text(*place)), cell=grid.cell_name(*place))
        for place in places
    ]
    report.gather(msg("Not numbers, so read as gaps: {items}."), items, warning=True)
