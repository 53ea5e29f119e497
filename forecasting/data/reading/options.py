"""What the user may override, and how the reader asks for it."""

from typing import Literal

from pydantic import Field

from forecasting.core.errors import InputError
from forecasting.core.frozen import Frozen

FREQUENCIES = {"yearly": "Y", "quarterly": "Q", "monthly": "M", "weekly": "W", "daily": "D"}


class ReadOptions(Frozen):
    """One field for each guess that the reader makes. None leaves it to guess."""

    sheet: str | None = Field(
        None, title="Sheet", description="Read only the sheet of this name, not all of them."
    )
    skip_rows: int | None = Field(
        None, ge=0, title="Rows to skip", description="Ignore this many rows at the top of a sheet."
    )
    layout: Literal["down", "across"] | None = Field(
        None,
        title="Dates run",
        description="Whether the dates (or months) run down a column or across a row.",
    )
    frequency: Literal["yearly", "quarterly", "monthly", "weekly", "daily"] | None = Field(
        None,
        title="Frequency",
        description="How often there is a value. Where a file mixes frequencies, the one to read.",
    )
    start: str | None = Field(
        None,
        title="First period",
        description="For a file without dates or years: the first period, like 2019-01 or 2019Q1.",
    )
    date_order: Literal["dmy", "mdy", "ymd", "ydm"] | None = Field(
        None,
        title="Order in dates",
        description="The order of day, month and year in a date like 01/02/2019.",
    )
    decimal: Literal["point", "comma"] | None = Field(
        None,
        title="Decimal mark",
        description="With point, 1.234 is a little over one. With comma, it is over a thousand.",
    )
    duplicates: Literal["first", "last", "sum"] | None = Field(
        None,
        title="Two values for one date",
        description="Keep the first, keep the last, or add them up.",
    )
    separator: Literal["comma", "semicolon", "tab", "pipe", "space"] | None = Field(
        None, title="Separator", description="What stands between the cells of a text file."
    )
    encoding: str | None = Field(
        None,
        title="Text encoding",
        description="The encoding of a text file, like utf-8, utf-16 or cp1252.",
    )


class AmbiguousError(InputError):
    """The file can be read in more than one way. `option` names the field that settles it."""

    def __init__(self, message: str, option: str = "") -> None:
        super().__init__(message)
        self.option = option


class NoTableError(InputError):
    """A sheet holds no series. That is no fault in a workbook whose other sheets do."""


class NoDatesError(AmbiguousError, NoTableError):
    """A sheet has numbers but no calendar."""
