"""Step 7: the value of each cell, with the decimal mark that the other numbers show."""

from collections.abc import Iterator

import numpy as np

from forecasting.core.errors import InputError
from forecasting.core.messages import msg
from forecasting.data.reading import words
from forecasting.data.reading.layout.grid import MISSING, NUMBER, TEXT, Flags
from forecasting.data.reading.layout.piece import Piece
from forecasting.data.reading.options import AmbiguousError, ReadOptions
from forecasting.data.reading.report import Report, quoted
from forecasting.data.series import Array

_MANY = 30  # numbers that all have three decimals; a fraction would sometimes drop a final zero
_FAR_LARGER = 30  # times, as 987 is than 1.023
_TEXTS = 200  # that show a file's language
_MOST_MARKS, _MOST_REPORTED = 9, 1000  # cells


def values_of(pieces: list[Piece], options: ReadOptions, report: Report) -> Iterator[Array]:
    """The numbers in each piece of one file.

    A number like 1.234 follows the others in its column, and failing that, those in the file.
    """
    shown = [_marks_shown(piece) for piece in pieces]
    in_file = {mark for marks in shown for mark, columns in marks.items() if columns.any()}
    assumed = next(iter(in_file)) if len(in_file) == 1 else None
    if len(in_file) > 1:
        report.note(
            msg("Both points and commas serve as decimal marks in this file."), warning=True
        )
    elif assumed:
        report.guess("decimal", assumed)
    for piece, marks in zip(pieces, shown, strict=True):
        point, comma = _both(piece)
        unclear = abs(point - comma) > 0
        use_comma = marks["comma"] & ~marks["point"]
        unsettled = unclear & (marks["comma"] == marks["point"])
        if options.decimal:
            use_comma[:] = options.decimal == "comma"
        elif unsettled.any():
            if len(in_file) > 1:
                raise _question(piece, unsettled)
            assumed = assumed or _by_habit(pieces, report)
            if not assumed:
                raise _question(piece, unsettled)
            use_comma[:] = assumed == "comma"
        _check_converted(piece, point, comma)
        _note_gaps(piece, report)
        values = np.where(np.isnan(point) | (unclear & use_comma), comma, point)
        yield _without_codes(values, report)
    if report.guesses.get("decimal") == "comma" and not options.decimal:
        report.note(msg("The decimal mark is a comma; points separate thousands."))


def _without_codes(values: Array, report: Report) -> Array:
    """-999 stands for "no value" in a series that is otherwise never negative."""
    negative = values < 0
    if not negative.any():
        return values
    codes = np.isin(values, (-999, -999.9, -999.99, -9999, -99999))
    codes &= (codes == negative).all(axis=0)
    items = [f"{code:g}" for code in np.unique(values[codes])]
    report.gather(msg("Taken as a code for no value: {items}."), items, warning=True)
    return np.where(codes, np.nan, values)


def _both(piece: Piece) -> tuple[Array, Array]:
    codes = piece.grid.codes[np.ix_(piece.rows, piece.columns)]
    return piece.grid.tokens.point[codes], piece.grid.tokens.comma[codes]


def _marks_shown(piece: Piece) -> dict[str, Flags]:
    """For each mark, the columns with a number that can only be read with it."""
    tokens, codes = piece.grid.tokens, piece.grid.codes[np.ix_(piece.rows, piece.columns)]
    point, comma = ~np.isnan(tokens.point), ~np.isnan(tokens.comma)
    return {
        "point": np.logical_or.reduce((point & ~comma)[codes]),
        "comma": np.logical_or.reduce((comma & ~point)[codes]),
    }


def _by_habit(pieces: list[Piece], report: Report) -> str | None:
    """The mark when every number with one has three digits after it, or None if it is a toss-up."""
    point, comma = (
        np.concatenate(side, axis=None) for side in zip(*map(_both, pieces), strict=True)
    )
    unclear = abs(point - comma) > 0
    with_points = abs(point[unclear]) < abs(comma[unclear])
    if with_points.any() != with_points.all():
        return None
    thousands = "comma" if with_points.all() else "point"
    beside = np.concatenate([_whole_numbers_beside(piece) for piece in pieces])
    small = np.fmin(abs(point), abs(comma))[unclear]
    grid = pieces[0].grid
    # 987 beside 1.023 is a count. So is 45 among many numbers that never drop a final zero.
    if (
        len(beside)
        and beside.max() < 1000
        and (len(small) >= _MANY or beside.max() > _FAR_LARGER * small.min())
    ):
        mark = thousands
    elif grid.sheet.separator == "comma" and not (with_points.all() and len(beside)):
        texts = grid.tokens.cells[grid.tokens.kind == TEXT][:_TEXTS]
        if with_points.all() and any(words.INDONESIAN.search(text) for text in texts):
            return None
        mark = "point"  # the convention of comma-separated files
    else:
        return None
    example = f"{small[0]:.3f}".replace(".", "." if with_points.all() else ",")
    if mark == thousands:
        line = msg(
            "{example} was read as {value:.0f}. If that is wrong, set the decimal mark.",
            example=example,
            value=small[0] * 1000,
        )
    else:
        line = msg(
            "{example} was read as a decimal fraction. If that is wrong, set the decimal mark.",
            example=example,
        )
    report.guess("decimal", mark)
    report.note(line, warning=True)
    return mark


def _whole_numbers_beside(piece: Piece) -> Array:
    point, comma = _both(piece)
    mixed = (abs(point - comma) > 0).any(axis=0)
    return abs(point[(point == comma) & (point != 0) & mixed])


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
    return AmbiguousError(cause, msg("Set decimal to point or comma."), "decimal")


def _check_converted(piece: Piece, point: Array, comma: Array) -> None:
    """Refuse a column where a spreadsheet made 987.654 a fraction but left 1.012.345 as text."""
    if piece.grid.sheet.separator:
        return
    millions = (np.isnan(point) != np.isnan(comma)) & (np.fmax(point, comma) >= 1e6)
    fractions = (point == comma) & (point % 1 > 0) & (point < 1000) & (point > 100)
    if (cells := fractions & millions.any(axis=0)).any():
        row, column = np.argwhere(cells)[0]
        raise InputError(
            "Cell {cell} holds {value:g} among millions: the spreadsheet seems to have taken a "
            "thousands separator for a decimal mark. Retype such cells without separators.",
            cell=piece.grid.cell_name(piece.rows[row], piece.columns[column]),
            value=point[row, column],
        )


def _note_gaps(piece: Piece, report: Report) -> None:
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
