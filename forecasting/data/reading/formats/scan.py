"""What is learnt about a workbook before it is parsed."""

import datetime
from dataclasses import dataclass, field
from typing import TypeAlias

from forecasting.core.errors import InputError
from forecasting.data.reading import limits
from forecasting.data.reading.report import quoted

Address: TypeAlias = tuple[int, int]  # a cell's row and column, counted from 0

# The date that a workbook's day number 0 stands for. Excel for Mac long counted from 1904.
DAY_ZERO, DAY_ZERO_1904 = datetime.date(1899, 12, 30), datetime.date(1904, 1, 1)


@dataclass
class WorkbookScan:
    """A scan holds what the parser does not report, or would report too late.

    Attributes:
        content: The bytes to parse. Those of an XLSX file are without its stray cells.
        sizes: How many cells each sheet spans, by the sheet's position. It is None unless the file
            is an XLSX whose every sheet could be measured.
        strays: The stray cells that were taken out of each sheet.
        indents: The indent of each indented cell, in each sheet.
        day_zero: The date from which the workbook counts its day numbers.
    """

    content: bytes
    sizes: dict[int, int] | None = None
    strays: dict[int, list[Address]] = field(default_factory=dict)
    indents: dict[int, dict[Address, int]] = field(default_factory=dict)
    day_zero: datetime.date = DAY_ZERO


def too_large(sheet: str) -> InputError:
    """Return the refusal of a workbook in which this sheet passes the limit on cells."""
    return InputError(
        "With sheet {name}, it spans more than the limit of {limit:,} cells. Delete stray cells "
        "far from the table, or copy only the cells that you need into a new workbook.",
        name=quoted(sheet),
        limit=limits.MAX_CELLS,
    )
