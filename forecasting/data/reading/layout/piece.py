"""A piece: a rectangle of cells whose series and dates are known."""

from dataclasses import dataclass, field

from forecasting.data.reading.layout.grid import Grid, Ints
from forecasting.data.reading.names.levels import Level


@dataclass(frozen=True)
class Piece:
    """Cell (i, j) is the value, on `days[i]`, of the series `names[groups[i] * width + j]`."""

    grid: Grid
    rows: Ints
    columns: Ints
    days: Ints
    groups: Ints
    names: list[str]  # empty where the file gives none
    titles: tuple[str, ...] = ()  # nearest first
    freq: str = ""
    tree: list[Level] = field(default_factory=list)  # each level has a label for each name
    described: list[Level] = field(default_factory=list)  # so have these, such as the unit
    axis: int | None = None  # the column of the dates
    corner: str = ""  # the text where its headings meet its dates

    @property
    def paths(self) -> list[tuple[str, ...]]:
        if not self.tree:
            return [(name,) for name in self.names]
        return list(zip(*(level.labels for level in self.tree), strict=True))
