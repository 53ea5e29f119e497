"""Parsing an XLSX, XLS or ODS file without risk to the server.

The parser sets aside memory for a sheet's whole range, and ends its process if there is too little.
So only an XLSX file whose sheets were all measured is parsed in this process.
"""

import io
import pickle
import subprocess
import sys
import threading
import zipfile
from itertools import accumulate
from pathlib import PurePosixPath
from typing import Any

from forecasting.core.errors import InputError
from forecasting.core.messages import listed
from forecasting.data.reading import limits
from forecasting.data.reading.formats import workbook_parser
from forecasting.data.reading.formats.ods import scan_ods
from forecasting.data.reading.formats.scan import Address, WorkbookScan
from forecasting.data.reading.formats.strays import without_strays
from forecasting.data.reading.formats.workbook_parser import ParsedSheets
from forecasting.data.reading.formats.xls import scan_xls
from forecasting.data.reading.formats.xlsx import scan_xlsx
from forecasting.data.reading.report import quoted

_ZIP, _OLE = b"PK\x03\x04", b"\xd0\xcf\x11\xe0"  # how a file of each kind begins
_TABLES = (".csv", ".tsv", ".txt", ".xlsx", ".xls", ".ods")
_CHILD_SECONDS = 120
_CHILDREN = threading.Semaphore(2)  # each may take 2 GB, and a whole class may upload at once


def is_workbook(content: bytes) -> bool:
    return content.startswith((_ZIP, _OLE))


def parse_workbook(content: bytes) -> tuple[ParsedSheets, WorkbookScan]:
    """Return a workbook's sheets, without their stray cells, and what else is known of it."""
    try:
        scan = _scan_archive(content) if content.startswith(_ZIP) else scan_xls(content)
        if scan.sizes is None:
            sheets = _parse_in_child(scan)
        else:
            sheets = workbook_parser.parse(scan.content, limits.MAX_CELLS, _too_large(scan.sizes))
    except (InputError, KeyboardInterrupt, SystemExit):
        raise
    except BaseException:  # a panic in the Rust parser is not an Exception
        raise InputError(
            "It is damaged, locked with a password, far too large, or not a spreadsheet. "
            "Open it in Excel and save it again as .xlsx or .csv."
        ) from None
    if not sheets:
        raise InputError("It has no sheets of cells. Choose another file.")
    for position, (_, _, rows) in sheets.items():
        _write_indents(rows or [], scan.indents.get(position, {}))
    return sheets, scan


def _scan_archive(content: bytes) -> WorkbookScan:
    with zipfile.ZipFile(io.BytesIO(content)) as archive:
        if sum(member.file_size for member in archive.infolist()) > limits.MAX_UNPACKED:
            raise InputError(
                "It unpacks to more than the limit of {limit} MB. "
                "Keep only the sheets that you need.",
                limit=limits.MAX_UNPACKED // 10**6,
            )
        parts = {name: archive.read(name) for name in archive.namelist()}  # verifies checksums
    if "xl/workbook.xml" in parts:
        return scan_xlsx(content, parts)
    if "content.xml" in parts:
        return scan_ods(content, parts["content.xml"])
    if "xl/workbook.bin" in parts:
        return WorkbookScan(content)
    if tables := [name for name in parts if name.lower().endswith(_TABLES)]:
        raise InputError(
            "It is a ZIP archive. Unpack it, and choose the tables in it: {names}.",
            names=listed(quoted(PurePosixPath(name).name) for name in tables),
        )
    raise InputError("It is an archive or a document, and holds no CSV or Excel file.")


def _parse_in_child(scan: WorkbookScan) -> ParsedSheets:
    """Parse in a child process, then take out the stray cells and add them to `scan`."""
    command = [sys.executable, "-P", workbook_parser.__file__, str(limits.MAX_CELLS)]
    with _CHILDREN:
        child = subprocess.run(
            command, input=scan.content, capture_output=True, timeout=_CHILD_SECONDS, check=True
        )
    sheets: ParsedSheets = pickle.loads(child.stdout)
    for position, (name, hidden, rows) in sheets.items():
        if rows:
            rows, strays = without_strays(rows)
            sheets[position] = (name, hidden, rows)
            scan.strays.setdefault(position, []).extend(strays)
    sizes = {position: sum(map(len, rows or ())) for position, (_, _, rows) in sheets.items()}
    return sheets | {position: (*sheets[position][:2], None) for position in _too_large(sizes)}


def _too_large(sizes: dict[int, int]) -> set[int]:
    """Return the positions of the largest sheets, without which the others fit the limit."""
    order = sorted(sizes, key=lambda position: sizes[position])
    totals = accumulate(sizes[position] for position in order)
    return {each for each, total in zip(order, totals, strict=True) if total > limits.MAX_CELLS}


def _write_indents(rows: list[list[Any]], indents: dict[Address, int]) -> None:
    """Write each cell's indent as leading spaces, as a text file has it."""
    for (row, column), steps in indents.items():
        if row < len(rows) and column < len(rows[row]):
            rows[row][column] = f"{'  ' * steps}{rows[row][column]}"
