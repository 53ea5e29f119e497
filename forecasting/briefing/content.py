"""A briefing's content, all plain text and numbers, for the page and each export to lay out."""

from dataclasses import dataclass
from typing import Literal

import pandas as pd

from forecasting.briefing.words import Words

Role = Literal["actual", "forecast", "filled", "trend", "seasons", "scenario", "bootstrap"]


@dataclass(frozen=True, eq=False)
class Trace:
    """A line; or, by its role, bars (seasons) or marks (filled)."""

    name: str  # empty to leave it out of the legend
    role: Role
    values: pd.Series


@dataclass(frozen=True, eq=False)
class Range:
    name: str
    lower: pd.Series
    upper: pd.Series


@dataclass(frozen=True, eq=False)
class Plot:
    """A chart over time. Each range lies inside the one before."""

    title: str
    unit: str
    how_to_read: str
    index: pd.PeriodIndex
    traces: tuple[Trace, ...]
    ranges: tuple[Range, ...] = ()

    @property
    def has_bars(self) -> bool:
        return any(trace.role == "seasons" for trace in self.traces)


@dataclass(frozen=True)
class Table:
    """The first column names the row, and the others hold figures."""

    header: tuple[str, ...]
    rows: tuple[tuple[str, ...], ...]
    footer: tuple[str, ...] = ()
    note: str = ""


@dataclass(frozen=True)
class Figure:
    """A number that is shown large."""

    label: str
    value: str


@dataclass(frozen=True)
class Section:
    key: str
    heading: str
    paragraphs: tuple[str, ...] = ()
    figures: tuple[Figure, ...] = ()
    plots: tuple[Plot, ...] = ()
    table: Table | None = None


@dataclass(frozen=True)
class Document:
    """Whoever adds dates or numbers to it, through `words`, must be `speaking` its language."""

    language: str
    words: Words
    title: str
    subtitle: str
    headline: str
    figures: tuple[Figure, ...]
    warnings: tuple[str, ...]
    sections: tuple[Section, ...]
    record_heading: str
    record: tuple[tuple[str, str], ...]  # source, span, model, treatments and version
