"""A study's tables as rounded text, in the language being spoken."""

import math
from collections.abc import Callable, Iterable
from numbers import Integral, Real

import numpy as np
import pandas as pd

from forecasting.i18n import _, say
from forecasting.i18n.formats import digits
from forecasting.studies.working import P_VALUE

NOTHING = "–"
_SIGNIFICANT, _MOST_DECIMALS = 5, 4
_SMALLEST_IN_FULL, _LARGEST_IN_FULL = 1e-3, 1e13
_SMALLEST_P = 0.001
_SUPERSCRIPTS = str.maketrans("-0123456789", "⁻⁰¹²³⁴⁵⁶⁷⁸⁹")


def flattened(frame: pd.DataFrame) -> pd.DataFrame:
    """Return a table with its index as its first columns."""
    return pd.concat([frame.index.to_frame(index=False), frame.reset_index(drop=True)], axis=1)


def written(frame: pd.DataFrame, has_unlike_rows: bool) -> pd.DataFrame:
    """Return a flat table with every heading and cell as text."""
    columns = [
        [_writer(name, [cell])(cell) for cell in cells]
        if has_unlike_rows
        else list(map(_writer(name, cells), cells))
        for name, cells in frame.items()
    ]
    return pd.DataFrame(zip(*columns, strict=True), columns=list(map(say, frame.columns)))


def holds_numbers(cells: pd.Series) -> bool:
    return cells.dtype.kind in "iuf"


def _writer(heading: object, cells: Iterable[object]) -> Callable[[object], str]:
    """Return the way to write one column, whose numbers all get the same decimals."""
    sizes = [abs(cell) for cell in cells if isinstance(cell, float) and math.isfinite(cell)]
    largest = max(sizes, default=0.0) or 1.0
    places = max(0, _SIGNIFICANT - 1 - math.floor(math.log10(largest)))
    places = min(places, _MOST_DECIMALS - (largest >= 1))
    if all(size.is_integer() for size in sizes):
        places = 0
    is_scientific = not _SMALLEST_IN_FULL <= largest < _LARGEST_IN_FULL

    def write(cell: object) -> str:
        if isinstance(cell, bool | np.bool_):
            return _("Yes") if cell else _("No")
        if isinstance(cell, Integral):
            return digits(int(cell), ",")
        if not isinstance(cell, Real):
            return NOTHING if cell is None else say(cell)
        number = float(cell)
        if not math.isfinite(number):
            return NOTHING
        if heading == P_VALUE:
            return (
                digits(number, ".3f") if number >= _SMALLEST_P else "< " + digits(_SMALLEST_P, "g")
            )
        text = _scientific(number) if is_scientific else digits(number, f"z,.{places}f")
        return text.replace("-", "−")

    return write


def _scientific(number: float) -> str:
    mantissa, power = digits(number, ".3e").split("e")
    return f"{mantissa}\u00a0×\u00a010{str(int(power)).translate(_SUPERSCRIPTS)}"
