"""The call into the spreadsheet parser, which can also run as a script in a process of its own.

The parser sets aside memory for a sheet's whole range, and if there is too little it ends the
process. This file imports nothing of the project, so that the script starts quickly.
"""

import contextlib
import io
import pickle
import sys
from collections.abc import Container
from typing import Any, TypeAlias

# By its position, each sheet's name, whether it is hidden, and its rows unless it is too large.
ParsedSheets: TypeAlias = dict[int, tuple[str, bool, list[list[Any]] | None]]

_MOST_BYTES = 2_000_000_000


def parse(content: bytes, most_cells: int, skip: Container[int] = ()) -> ParsedSheets:
    """Parse a workbook's sheets of cells.

    Args:
        content: The bytes of the file.
        most_cells: A sheet that spans more cells than this gets no rows.
        skip: The positions of sheets that are not even to be loaded.
    """
    from python_calamine import CalamineWorkbook, SheetTypeEnum, SheetVisibleEnum

    book, sheets = CalamineWorkbook.from_filelike(io.BytesIO(content)), {}
    for position, metadata in enumerate(book.sheets_metadata):
        if metadata.typ == SheetTypeEnum.WorkSheet:
            rows = None if position in skip else _rows(book, metadata.name, most_cells)
            sheets[position] = (metadata.name, metadata.visible != SheetVisibleEnum.Visible, rows)
    return sheets


def _rows(book: Any, name: str, most_cells: int) -> list[list[Any]] | None:
    sheet = book.get_sheet_by_name(name, load_merged_cells=False)
    last_row, last_column = sheet.end or (0, 0)
    fits = (last_row + 1) * (last_column + 1) <= most_cells
    return sheet.to_python(skip_empty_area=False) if fits else None


if __name__ == "__main__":
    with contextlib.suppress(ImportError, ValueError, OSError):  # not every system has the limit
        import resource

        resource.setrlimit(resource.RLIMIT_CORE, (0, 0))
        resource.setrlimit(resource.RLIMIT_AS, (_MOST_BYTES, _MOST_BYTES))
    pickle.dump(parse(sys.stdin.buffer.read(), int(sys.argv[1])), sys.stdout.buffer)
