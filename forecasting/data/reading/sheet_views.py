"""A file's sheets as they are, for showing to the user with what each cell was taken for."""

from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from forecasting.core.errors import InputError
from forecasting.data.reading.formats.cells import Sheet, Source, sheets_of
from forecasting.data.reading.formats.ranges import column_letters
from forecasting.data.reading.layout.account import Account
from forecasting.data.reading.layout.grid import cell_text
from forecasting.data.reading.options import ReadOptions
from forecasting.data.reading.report import ReadingReport

_MOST_CELLS, _MOST_COLUMNS = 12_000, 400  # of each sheet
_MOST_SHEETS, _MOST_LETTERS = 60, 200


@dataclass(frozen=True)
class RawSheet:
    """This is the top left corner of a sheet, with the `CellRole` of each cell."""

    file: str
    name: str
    rows: Sequence[Sequence[object]]
    roles: NDArray[np.int8]
    shape: tuple[int, int]  # of the whole sheet

    @property
    def cells(self) -> pd.DataFrame:
        """Return the cells as text, numbered and lettered as in a spreadsheet."""
        height, width = self.roles.shape
        texts = [[cell_text(cell)[:_MOST_LETTERS] for cell in row] for row in self.rows]
        return pd.DataFrame(
            [row + [""] * (width - len(row)) for row in texts],
            index=range(1, height + 1),
            columns=[column_letters(column) for column in range(width)],
            dtype=object,
        )


def shown_sheets(sheets: list[Sheet], accounts: Sequence[Account] = ()) -> list[RawSheet]:
    """Return a file's sheets for showing. The cells of a sheet without an account have no role."""
    roles_of = {id(account.grid.sheet): account.roles for account in accounts}
    shown = []
    for sheet in sheets[:_MOST_SHEETS]:
        full_width = int(sheet.lengths.max(initial=0))
        width = min(full_width, _MOST_COLUMNS)
        rows = [row[:width] for row in sheet.rows[: _MOST_CELLS // max(width, 1)]]
        roles = np.zeros((len(rows), width), np.int8)
        if id(sheet) in roles_of:
            roles[:] = roles_of[id(sheet)][: len(rows), :width]
        shown.append(RawSheet(sheet.file, sheet.name, rows, roles, (len(sheet.rows), full_width)))
    return shown


def raw_sheets(sources: Sequence[Source], options: ReadOptions | None = None) -> list[RawSheet]:
    """Return the sheets of those files that can be opened at all, to show beside a refusal."""
    shown: list[RawSheet] = []
    for source in sources:
        with suppress(InputError):
            shown += shown_sheets(sheets_of(source, options or ReadOptions(), ReadingReport()))
    return shown
