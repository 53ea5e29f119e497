"""The content of a briefing or a study, as plain text and numbers for each medium to lay out."""

from dataclasses import dataclass
from typing import Literal

import pandas as pd

from forecasting.data.series import Array

Role = Literal[
    "actual",
    "forecast",
    "model-alone",
    "benchmark",
    "target",
    "limit",
    "filled",
    "trend",
    "adjusted",
    "scenario",
    "bootstrap",
    "model",
]


@dataclass(frozen=True, eq=False)
class Trace:
    """A line, with a value or NaN for each period of its plot. Filled-in values are marks."""

    name: str  # written beside it; empty for no label
    role: Role
    values: Array
    figure: str = ""  # its last value, as the text gives it
    marks_end: bool = False  # its last value has a dot


@dataclass(frozen=True, eq=False)
class Range:
    """A shaded band of a plot, between a lower and an upper value for each period."""

    name: str
    lower: Array
    upper: Array


@dataclass(frozen=True)
class Shade:
    """A named stretch of a plot, by its first and last position."""

    name: str
    first: int
    last: int


@dataclass(frozen=True, eq=False)
class Plot:
    """A chart over time. Its values are in `unit`, and each range lies inside the one before."""

    unit: str
    how_to_read: str
    index: pd.PeriodIndex
    labels: tuple[str, ...]  # of the periods
    traces: tuple[Trace, ...]
    ranges: tuple[Range, ...] = ()
    shades: tuple[Shade, ...] = ()
    factor: float = 1.0  # from the series' own unit to `unit`


@dataclass(frozen=True)
class Bar:
    """One amount in a bar chart, with the text that is written beside it."""

    name: str
    value: float
    figure: str
    is_sum: bool = False
    role: Role | None = None  # gives it the colour of such a line
    detail: str = ""  # a second line of text, for an upright bar

    @property
    def label(self) -> tuple[str, ...]:
        return (self.figure, self.detail) if self.detail else (self.figure,)


@dataclass(frozen=True)
class Bars:
    """A chart of named amounts, each with its figure. They lie one under the other, or stand."""

    unit: str
    how_to_read: str
    bars: tuple[Bar, ...]
    is_upright: bool = False


Chart = Plot | Bars  # every medium draws these


@dataclass(frozen=True, eq=False)
class Curve:
    """Some points in a `Pane`."""

    x: Array
    y: Array
    style: Literal["line", "joined", "points", "stems", "bars"] = (
        "line"  # "joined" marks its points
    )
    name: str = ""


@dataclass(frozen=True)
class Pane:
    """One pair of axes in a `Trellis`."""

    curves: tuple[Curve, ...]
    title: str = ""
    x_title: str = ""
    y_title: str = ""
    guides: tuple[float, ...] = ()  # the heights of dashed lines
    log_axes: str = ""  # "x", "y" or both
    periods: pd.PeriodIndex | None = None  # if x is a position among them


@dataclass(frozen=True)
class Trellis:
    """Small charts in rows."""

    panes: tuple[Pane, ...]
    columns: int = 1
    shows_shapes: bool = False  # square panes with no scales


@dataclass(frozen=True, eq=False)
class Heatmap:
    """A matrix in shades of grey. Its index and columns are the labels, under their names."""

    values: pd.DataFrame
    scale: str


PrintedChart = Chart | Trellis | Heatmap  # the last two are drawn only by Matplotlib


@dataclass(frozen=True)
class Caption:
    """The number and title of a table or a figure, with the sentence that refers to it."""

    label: str  # the word for "Table" or "Figure"
    number: int
    text: str
    lead: str = ""


@dataclass(frozen=True)
class Figure:
    """A chart under a caption."""

    chart: PrintedChart
    caption: Caption
    note: str = ""


@dataclass(frozen=True)
class Equation:
    """A displayed equation, in the subset of LaTeX that `reports.docx.equations` describes."""

    latex: str


@dataclass(frozen=True)
class Listing:
    """Paragraphs that are set apart: the lines of a program, or the entries of a bibliography."""

    kind: Literal["program", "references"]
    lines: tuple[str, ...]


@dataclass(frozen=True)
class Table:
    """A table of text. Its first column names the row, and the others hold figures."""

    header: tuple[str, ...]
    rows: tuple[tuple[str, ...], ...]
    footer: tuple[str, ...] = ()
    note: str = ""
    caption: Caption | None = None
    text_columns: tuple[int, ...] = (0,)  # the places of those that hold words


@dataclass(frozen=True)
class Section:
    """One question of a briefing, with its answer and the evidence for it."""

    key: str
    question: str
    heading: str  # the answer
    paragraphs: tuple[str, ...] = ()
    charts: tuple[Chart, ...] = ()
    table: Table | None = None
    facts: tuple[tuple[str, str], ...] = ()  # names, each with a text
    blocks: "tuple[Block, ...]" = ()  # further content in reading order, which Word alone sets
    summary: tuple[
        str, ...
    ] = ()  # stands for the paragraphs in short. Without one, they are all kept
    warnings: tuple[str, ...] = ()  # for the reader
    speaker_notes: tuple[str, ...] = ()


Block = str | Equation | Listing | Table | Figure | Section


@dataclass(frozen=True)
class Document:
    """The briefing on one series."""

    language: str
    title: str
    byline: str  # the institution, the date of issue and the end of the data
    source: str
    sections: tuple[Section, ...]
    annex: tuple[Section, ...]

    @property
    def all_sections(self) -> tuple[Section, ...]:
        return (*self.sections, *self.annex)

    def section(self, key: str) -> Section | None:
        return next((each for each in self.all_sections if each.key == key), None)


@dataclass(frozen=True)
class Report:
    """What an export holds: one document, or several behind tables with a row for each."""

    language: str
    title: str
    byline: str
    documents: tuple[Document, ...]
    overviews: tuple[Section, ...] = ()  # of the latest figures, and of the forecasts
    is_full: bool = False

    @property
    def sources(self) -> list[str]:
        return list(dict.fromkeys(document.source for document in self.documents))
