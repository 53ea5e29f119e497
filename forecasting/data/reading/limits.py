"""How much the reader takes on. Each limit is checked before the work that it bounds."""

from forecasting.core.errors import InputError
from forecasting.core.messages import msg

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
            "It is larger than the limit of {limit} MB. Keep only the series that you need.",
            limit=MAX_BYTES // 10**6,
        )


def check_cells(rows: int, columns: int) -> None:
    if rows * columns > MAX_CELLS:
        raise InputError(
            "It spans {rows:,} rows by {columns:,} columns, over the limit of {limit:,} cells. "
            "Delete stray cells far from the table, or keep only the series that you need.",
            rows=rows,
            columns=columns,
            limit=MAX_CELLS,
        )


def check_table(points: int, series: int) -> None:
    if points > MAX_POINTS:
        raise InputError(
            "The dates span {count:,} periods, over the limit of {limit:,}. "
            "Look for a mistyped year, or keep a shorter span.",
            count=points,
            limit=MAX_POINTS,
        )
    if series > MAX_SERIES:
        raise TooManySeriesError(
            msg(
                "There are at least {count:,} series, over the limit of {limit:,}. "
                "Keep only the series that you need.",
                count=series,
                limit=MAX_SERIES,
            )
        )
    check_cells(points, series)
