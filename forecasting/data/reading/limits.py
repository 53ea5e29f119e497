"""How much the reader takes on. Each limit is checked before the work that it bounds."""

from forecasting.core.errors import InputError

MAX_BYTES = 50_000_000
MAX_UNPACKED = 400_000_000
MAX_CELLS = 12_000_000
MAX_POINTS = 100_000
MAX_SERIES = 20_000


class TooManySeriesError(InputError):
    """There are more than `MAX_SERIES`."""


def check_bytes(size: int) -> None:
    if size > MAX_BYTES:
        raise InputError(
            f"It is larger than the limit of {MAX_BYTES // 10**6} MB. "
            "Keep only the series that you need."
        )


def check_cells(rows: int, columns: int) -> None:
    if rows * columns > MAX_CELLS:
        raise InputError(
            f"It spans {rows:,} rows by {columns:,} columns, over the limit of {MAX_CELLS:,} "
            "cells. Delete stray cells far from the table, or keep only the series that you need."
        )


def check_table(points: int, series: int) -> None:
    if points > MAX_POINTS:
        raise InputError(
            f"The dates span {points:,} periods, over the limit of {MAX_POINTS:,}. "
            "Look for a mistyped year, or keep a shorter span."
        )
    if series > MAX_SERIES:
        raise TooManySeriesError(
            f"There are at least {series:,} series, over the limit of {MAX_SERIES:,}. "
            "Keep only the series that you need."
        )
    check_cells(points, series)
