"""The call into the spreadsheet parser, which can also run as a script in a process of its own.

The parser sets aside memory for a sheet's whole range, and if there is too little it ends the
process. This file imports nothing of the project, so that the script starts quickly.
"""

import contextlib
import io
import pickle
import sys
from typing import Any

_MEMORY = 2_000_000_000


def parse(content: bytes, most_cells: int) -> list[tuple[str, bool, list[list[Any]]]] | None:
    """Each sheet's name, whether it is hidden, and its rows. None if there are too many cells."""
    from python_calamine import CalamineWorkbook, SheetTypeEnum, SheetVisibleEnum

    book = CalamineWorkbook.from_filelike(io.BytesIO(content))
    sheets, cells = [], 0
    for about in book.sheets_metadata:
        if about.typ == SheetTypeEnum.WorkSheet:
            sheet = book.get_sheet_by_name(about.name)
            last_row, last_column = sheet.end or (0, 0)
            cells += (last_row + 1) * (last_column + 1)
            if cells > most_cells:
                return None
            hidden = about.visible != SheetVisibleEnum.Visible
            sheets.append((about.name, hidden, sheet.to_python(skip_empty_area=False)))
    return sheets


if __name__ == "__main__":
    with contextlib.suppress(ImportError, ValueError, OSError):  # not every system has the limit
        import resource

        resource.setrlimit(resource.RLIMIT_CORE, (0, 0))
        resource.setrlimit(resource.RLIMIT_AS, (_MEMORY, _MEMORY))
    pickle.dump(parse(sys.stdin.buffer.read(), int(sys.argv[1])), sys.stdout.buffer)
