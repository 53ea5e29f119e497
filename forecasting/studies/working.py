"""The pieces of a study. They hold messages and unrounded numbers, so they suit any language."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass

import pandas as pd

from forecasting.briefing.content import Equation, PrintedChart
from forecasting.core.messages import Message, Text, msg
from forecasting.ssa.notation import format_group
from forecasting.studies.sources import Citation

PERIOD, ACTUAL, FORECAST, MODEL = msg("Period"), msg("Actual"), msg("Forecast"), msg("Model")
P_VALUE, SCORED = msg("p-value"), msg("Scored")
# The most rows that are printed: of most tables, and of one that the reader needs whole.
USUAL_TABLE, LONG_TABLE = 24, 60


@dataclass(frozen=True, eq=False)
class WorkingTable:
    """A table of a study. Its headings and cells may be messages, and its index is named."""

    key: str  # its name in `Study.tables`
    caption: Text
    frame: pd.DataFrame
    lead: Text = ""  # one sentence, which refers the reader to it
    note: Text = ""
    printed_rows: int = USUAL_TABLE  # a longer one is cut short; 0 leaves it to the workbook
    has_unlike_rows: bool = False  # so each number is rounded by itself, and not with its column


@dataclass(frozen=True)
class WorkingFigure:
    """A figure of a study. It is drawn only when needed, in the language being spoken."""

    key: str  # its file's name
    caption: Text
    draw: Callable[[], PrintedChart]
    lead: Text
    note: Text = ""


Item = Message | WorkingTable | WorkingFigure  # a message is a paragraph


@dataclass(frozen=True)
class MethodText:
    """The account of one method in the methods section. Equal accounts are printed once."""

    title: Text
    text: tuple[Message | Equation, ...]
    sources: tuple[Citation, ...] = ()


@dataclass(frozen=True)
class WorkingSection:
    """One stage of the work, with the methods that it used."""

    title: Text
    items: tuple[Item, ...]
    methods: tuple[MethodText, ...] = ()

    @property
    def tables(self) -> Iterator[WorkingTable]:
        return (item for item in self.items if isinstance(item, WorkingTable))


def by_period(columns: dict[Text, object], index: pd.PeriodIndex) -> pd.DataFrame:
    """Return a table with a row for each period."""
    return pd.DataFrame(columns, index.rename(PERIOD))


def by_row(rows: list[dict[Text, object]], labels: int = 1) -> pd.DataFrame:
    """Return a table whose first `labels` columns are its index."""
    frame = pd.DataFrame(rows)
    return frame.set_index(list(frame.columns[:labels]))


def in_ranges(numbers: Sequence[int]) -> str:
    """Write whole numbers as in ``1-3, 12``. Without the space, that could be a decimal comma."""
    return format_group(numbers).replace(",", ", ")


def in_unit(unit: Text) -> Message:
    return msg("Unit: {unit}.", unit=unit)
