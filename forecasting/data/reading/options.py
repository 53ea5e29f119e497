"""What the user may override, and how the reader asks for it."""

from dataclasses import replace
from typing import Literal

from pydantic import Field, field_validator

from forecasting.core.errors import InputError
from forecasting.core.frozen import Frozen
from forecasting.core.messages import N_, Message, Text, joined
from forecasting.data.reading.formats.ranges import parse_ranges

MARKS = ("dates", "names", "values")  # the fields of `ReadOptions` that hold ranges of cells
FREQUENCIES = {"yearly": "Y", "quarterly": "Q", "monthly": "M", "weekly": "W", "daily": "D"}
FREQUENCY_NAMES = {code: name for name, code in FREQUENCIES.items()}


class ReadOptions(Frozen):
    """These are the user's marks, and an override for each guess. None leaves it to the reader."""

    dates: str | None = Field(
        None,
        title=N_("Dates"),
        description=N_("The cells that hold the dates or their parts, like A5:A40 or B4:M4,A1."),
    )
    names: str | None = Field(
        None, title=N_("Names"), description=N_("The cells that name the series, like B4:D4.")
    )
    values: str | None = Field(
        None,
        title=N_("Values"),
        description=N_("The cells of the values, like B5:D40. Marks grow as far as the dates go."),
    )
    sheet: str | None = Field(
        None,
        title=N_("Sheet"),
        description=N_("Read only the sheet of this name, not all of them."),
    )
    skip_rows: int | None = Field(
        None,
        ge=0,
        title=N_("Rows to skip"),
        description=N_("Ignore this many rows at the top of a sheet."),
    )
    layout: Literal["down", "across"] | None = Field(
        None,
        title=N_("Dates run"),
        description=N_("Whether the dates (or months) run down a column or across a row."),
    )
    frequency: Literal["yearly", "quarterly", "monthly", "weekly", "daily"] | None = Field(
        None,
        title=N_("Frequency"),
        description=N_(
            "How often there is a value. Where a file mixes frequencies, the one to read."
        ),
    )
    start: str | None = Field(
        None,
        title=N_("First period"),
        description=N_(
            "For a file without dates or years: the first period, like 2019-01 or 2019Q1."
        ),
    )
    date_order: Literal["dmy", "mdy", "ymd", "ydm"] | None = Field(
        None,
        title=N_("Order in dates"),
        description=N_("The order of day, month and year in a date like 01/02/2019."),
    )
    decimal: Literal["point", "comma"] | None = Field(
        None,
        title=N_("Decimal mark"),
        description=N_(
            "With point, 1.234 is a little over one. With comma, it is over a thousand."
        ),
    )
    duplicates: Literal["first", "last", "sum"] | None = Field(
        None,
        title=N_("Two values for one date"),
        description=N_("Keep the first, keep the last, or add them up."),
    )
    separator: Literal["comma", "semicolon", "tab", "pipe", "space"] | None = Field(
        None, title=N_("Separator"), description=N_("What stands between the cells of a text file.")
    )
    encoding: str | None = Field(
        None,
        title=N_("Text encoding"),
        description=N_("The encoding of a text file, like utf-8, utf-16 or cp1252."),
    )

    @field_validator(*MARKS)
    @classmethod
    def _tidy_ranges(cls, text: str | None) -> str | None:
        return ",".join(dict.fromkeys(map(str, parse_ranges(text)))) or None

    @property
    def has_marks(self) -> bool:
        return any(getattr(self, name) for name in MARKS)


class AmbiguousError(InputError):
    """The file can be read in more than one way.

    Args:
        cause: What is unclear.
        advice: What to do about it, for someone who sets options by name.
        option: The field of `ReadOptions` that settles it.
        remedy: What can be done to the file instead, for a page that has a control for `option`.
    """

    def __init__(self, cause: Text, advice: Text = "", option: str = "", remedy: Text = "") -> None:
        super().__init__(joined([cause, advice]))
        self.cause, self.advice, self.option, self.remedy = cause, advice, option, remedy

    @property
    def question(self) -> Message:
        """Return the message without its advice on options."""
        return replace(joined([self.cause, self.remedy]), part=self.message.part)


class NoTableError(InputError):
    """A sheet holds no series. That is no fault in a workbook whose other sheets do."""


class UnclearTableError(AmbiguousError, NoTableError):
    """A sheet holds no series as it was read, but an override may bring one out."""
