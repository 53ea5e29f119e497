"""The user's marks on one sheet: which lines of dates and names belong to each block of values."""

from dataclasses import dataclass, replace
from typing import Self

import numpy as np

from forecasting.core.messages import msg
from forecasting.data.reading.dates.stamps import NONE, UNKNOWN
from forecasting.data.reading.formats.ranges import CellRange, parse_ranges
from forecasting.data.reading.layout.grid import EMPTY, NUMBER, TEXT, Flags, Grid, Ints
from forecasting.data.reading.options import NoTableError, ReadOptions
from forecasting.data.reading.pointing.dates import line_stamps

_MOST_APART = 200  # marked cells that may be titles


@dataclass(frozen=True)
class MarkedSheet:
    """This is a grid with masks of its marked dates and names, and its blocks of marked values."""

    grid: Grid
    dates: Flags
    names: Flags
    blocks: list[CellRange]

    @classmethod
    def of(cls, grid: Grid, options: ReadOptions) -> Self:
        """Place the marks. If no values are marked, they are the numbers in line with the dates."""
        dates, names, blocks = (
            _inside(grid, parse_ranges(text))
            for text in (options.dates, options.names, options.values)
        )
        is_date, is_name = _mask(grid, dates), _mask(grid, names)
        if not options.values:
            blocks = _blocks_beside(grid, dates, names, is_date | is_name)
        blocks = [_trimmed(grid, block, is_date | is_name) for block in blocks]
        if not blocks:
            raise NoTableError(msg("No numbers are marked. Mark the values, and their dates."))
        return cls(grid, is_date, is_name & ~is_date, blocks)

    def turned(self) -> Self:
        blocks = [block.turned() for block in self.blocks]
        return replace(
            self, grid=self.grid.turned(), dates=self.dates.T, names=self.names.T, blocks=blocks
        )

    def beside(self, block: CellRange, marks: Flags) -> Ints:
        """Return the marked columns beside a block: its own, or else those of earlier blocks."""
        columns = np.flatnonzero(marks[block.cells[0]].any(axis=0))
        others = [b for b in self.blocks if b.top <= block.bottom and b.bottom >= block.top]
        start = max((b.right for b in others if b.right < block.left), default=-1)
        stop = min((b.left for b in others if b.left > block.right), default=marks.shape[1])
        near = columns[(columns > start) & (columns < stop)]
        before = near[near <= block.right]
        if len(before) or start >= 0:
            after = near[near > block.right] if stop == marks.shape[1] else near[:0]
            found = np.append(before, after)
            return found if len(found) else columns[columns <= block.right]
        return near if len(near) else columns

    def cells_apart(self, marks: Flags) -> list[list[int]]:
        """Return the row and column of each marked cell that is in line with no values."""
        free = marks & (self.grid.codes != 0)
        for each in self.blocks:
            free[each.cells[0]] = free[:, each.cells[1]] = False
        return np.argwhere(free)[:_MOST_APART].tolist()

    def apart(self, block: CellRange, marks: Flags) -> list[str]:
        """Return the text of the nearest of the `cells_apart`, such as a title, if there is one."""
        cells = self.cells_apart(marks)
        before = [cell for cell in cells if cell[0] <= block.bottom and cell[1] <= block.right]
        return [self.grid.text(*cell) for cell in before[-1:] or cells[:1]]

    def grown(self, place: int) -> Self:
        """Return the marks with one block carried on downwards, for as long as its dates go on.

        So the marks of this month's file take in the new rows of next month's.
        """
        block = self.blocks[place]
        columns, labels = self.beside(block, self.dates), self.beside(block, self.names)
        if not len(columns):
            return self
        last = max(self._last_dated(block, column, len(labels) > 0) for column in columns.tolist())
        dates, names = self.dates.copy(), self.names.copy()
        dates[block.top : last + 1, columns] = names[block.top : last + 1, labels] = True
        blocks = [*self.blocks[:place], block._replace(bottom=last), *self.blocks[place + 1 :]]
        return replace(self, dates=dates, names=names, blocks=blocks)

    def _last_dated(self, block: CellRange, column: int, is_labelled: bool) -> int:
        """Return the last dated row before an empty row, a new heading or other marks."""
        grid, start = self.grid, block.bottom + 1
        stamps = line_stamps(grid, column, block.top)
        grain = stamps.grain[block.cells[0]].max()
        kind = grid.kind[start:, block.cells[1]]
        is_dated = (stamps.grain[start:] == grain) & (grain != NONE)
        ends = (grid.kind[start:] == EMPTY).all(axis=1)
        ends |= ~is_dated & (kind == TEXT).any(axis=1) & ~(kind == NUMBER).any(axis=1)
        ends |= (self.dates | self.names)[start:, block.cells[1]].any(axis=1)
        for other in self.blocks:
            if other.top >= start and other.left <= block.right and other.right >= block.left:
                ends[other.top - start] = True
        if not is_labelled and (stamps.year[block.cells[0]] != UNKNOWN).all():
            ends |= np.isin(grid.codes[start:, column], grid.codes[block.cells[0], column])
        dated = np.flatnonzero(is_dated & ~np.logical_or.accumulate(ends))
        return start + int(dated[-1]) if len(dated) else block.bottom


def _inside(grid: Grid, ranges: list[CellRange]) -> list[CellRange]:
    height, width = grid.codes.shape
    return [
        each._replace(bottom=min(each.bottom, height - 1), right=min(each.right, width - 1))
        for each in ranges
        if each.top < height and each.left < width
    ]


def _mask(grid: Grid, ranges: list[CellRange]) -> Flags:
    mask = np.zeros(grid.codes.shape, bool)
    for each in ranges:
        mask[each.cells] = True
    return mask


def _trimmed(grid: Grid, block: CellRange, is_marked: Flags) -> CellRange:
    """Return a block of values without the dates and names that were selected along with it."""
    cells = np.argwhere(((grid.kind == NUMBER) & ~is_marked)[block.cells])
    if not (is_marked[block.cells].any() and len(cells)):
        return block
    corner = np.array([block.top, block.left])
    return CellRange(*(cells.min(axis=0) + corner).tolist(), *(cells.max(axis=0) + corner).tolist())


def _blocks_beside(
    grid: Grid, dates: list[CellRange], names: list[CellRange], is_marked: Flags
) -> list[CellRange]:
    """Return the numbers in line with the longest range of dates, and with any line across it."""
    if not dates:
        return []
    line = max(dates, key=lambda each: max(each.bottom - each.top, each.right - each.left))
    if line.right - line.left > line.bottom - line.top:
        dates, names = ([each.turned() for each in ranges] for ranges in (dates, names))
        return [each.turned() for each in _blocks_beside(grid.turned(), dates, names, is_marked.T)]
    has_numbers = ((grid.kind == NUMBER) & ~is_marked)[line.cells[0]].any(axis=0)
    has_numbers[: line.left] = False
    is_headed = _mask(grid, [*dates, *names])[: line.top].any(axis=0) & has_numbers
    columns = np.flatnonzero(is_headed if is_headed.any() else has_numbers)
    runs = np.split(columns, np.flatnonzero(np.diff(columns) > 1) + 1) if len(columns) else []
    return [CellRange(line.top, int(run[0]), line.bottom, int(run[-1])) for run in runs]
