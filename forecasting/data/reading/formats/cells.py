"""Step 1: the bytes of a file to sheets of raw cells. The format is told by content, not name."""

import io
import os
import pickle
import re
import subprocess
import sys
import zipfile
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import Any, Self

from forecasting.core.errors import InputError
from forecasting.core.messages import Text, msg
from forecasting.data.reading import limits
from forecasting.data.reading.formats import workbook_parser
from forecasting.data.reading.formats.delimited import decode, split_cells
from forecasting.data.reading.formats.markup import is_markup, markup_tables
from forecasting.data.reading.options import ReadOptions
from forecasting.data.reading.report import Report, quoted

_ZIP, _OLE = b"PK\x03\x04", b"\xd0\xcf\x11\xe0"
_PACKED = re.compile(
    r'"?(\d{4}|[^,;]{0,30}\w[-/ QM]\w[^,;]{0,30})"?[,;].{0,60}\d'
)  # a date, then a number
_DAMAGED = msg(
    "It is damaged, locked with a password, far too large, or not a spreadsheet. "
    "Open it in Excel and save it again as .xlsx or .csv."
)


@dataclass(frozen=True)
class Source:
    """A file, or pasted cells. The name matters: it may hold the year."""

    name: str
    content: bytes = field(repr=False)

    @classmethod
    def of(cls, source: Any) -> Self:
        """From a path or an open file, binary or text."""
        try:
            if isinstance(source, str | os.PathLike):
                with Path(source).expanduser().open("rb") as file:
                    return cls(Path(source).name, file.read(limits.MAX_BYTES + 1))
            if not hasattr(source, "read"):
                raise InputError(
                    "Expected a path or an open file, not {kind}.", kind=type(source).__name__
                )
            content = source.read(limits.MAX_BYTES + 1)
        except InputError:
            raise
        except (OSError, ValueError) as error:
            reason = getattr(error, "strerror", None) or str(error)
            raise InputError(
                "{file:.200} cannot be opened: {reason}.", file=str(source), reason=reason
            ) from None
        name = getattr(source, "name", None)
        return cls(
            Path(name).name if isinstance(name, str) else "data",
            content.encode(errors="replace") if isinstance(content, str) else content,
        )


@dataclass(frozen=True)
class Sheet:
    """Rows of text, numbers and dates, as the file has them. Rows may differ in length."""

    file: str
    name: str  # empty for a text file
    rows: list[list[Any]] = field(repr=False)
    separator: str = ""
    hidden: bool = False

    @property
    def title(self) -> Text:
        if not self.name:
            return self.file
        return msg("{file}, sheet {name}", file=self.file, name=quoted(self.name))


def sheets_of(source: Source, options: ReadOptions, report: Report) -> list[Sheet]:
    """Every sheet of a file."""
    limits.check_bytes(len(source.content))
    if source.content.startswith((_ZIP, _OLE)):
        return [_unpacked(sheet, report) for sheet in _workbook(source)]
    if source.content.startswith(b"%PDF"):
        raise InputError("It is a PDF. Copy the table into a spreadsheet, or paste its cells.")
    text = decode(source.content, options.encoding, report)
    if not text.strip():
        raise InputError("It is empty. Choose a file with dates and values.")
    if is_markup(text):
        return [Sheet(source.name, name, rows) for name, rows in markup_tables(text)]
    rows, separator = split_cells(text, options.separator, report)
    sheet = Sheet(source.name, "", rows, separator)
    return [sheet if options.separator else _unpacked(sheet, report)]


def _unpacked(sheet: Sheet, report: Report) -> Sheet:
    """Split a CSV that a spreadsheet with another separator has left in its first column."""
    if any(len(row) > 1 for row in sheet.rows):
        return sheet
    lines = [str(row[0]) if row else "" for row in sheet.rows]
    packed = sum(bool(_PACKED.match(line)) for line in lines[:200])
    if packed < max(0.8 * len(lines[:200]) - 1, 2):
        return sheet
    rows, separator = split_cells("\n".join(lines) + "\n", None, report)
    return replace(sheet, rows=rows, separator=separator)


def _workbook(source: Source) -> list[Sheet]:
    content = source.content
    try:
        if content.startswith(_ZIP) and _is_checked_xlsx(content):
            sheets = workbook_parser.parse(content, limits.MAX_CELLS)
        else:
            sheets = _parse_apart(content)
    except (InputError, KeyboardInterrupt, SystemExit):
        raise
    except BaseException:  # a panic in the Rust parser is not an Exception
        raise InputError(_DAMAGED) from None
    if sheets is None:
        raise InputError(
            "Its sheets span more than the limit of {limit:,} cells. Delete stray cells far from "
            "the table, or keep only the sheets that you need.",
            limit=limits.MAX_CELLS,
        )
    if not sheets:
        raise InputError("It has no sheets of cells. Choose another file.")
    return [Sheet(source.name, name, rows, hidden=hidden) for name, hidden, rows in sheets]


def _parse_apart(content: bytes) -> Any:
    """XLS and ODS cannot be sized beforehand, so a bad one may only end a process of its own."""
    command = [sys.executable, "-P", workbook_parser.__file__, str(limits.MAX_CELLS)]
    done = subprocess.run(command, input=content, capture_output=True, timeout=120, check=True)
    return pickle.loads(done.stdout)


def _is_checked_xlsx(content: bytes) -> bool:
    """Refuse an archive that would exhaust memory. True for XLSX, whose ranges can be measured."""
    with zipfile.ZipFile(io.BytesIO(content)) as archive:
        if sum(member.file_size for member in archive.infolist()) > limits.MAX_UNPACKED:
            raise InputError(
                "It unpacks to more than the limit of {limit} MB. "
                "Keep only the sheets that you need.",
                limit=limits.MAX_UNPACKED // 10**6,
            )
        for member in archive.infolist():
            xml = archive.read(member)  # which also verifies the checksum
            if "worksheets/" in member.filename:
                limits.check_cells(*_extent(xml))
        return "xl/workbook.xml" in archive.namelist()


def _extent(xml: bytes) -> tuple[int, int]:
    """The last row and column that hold a value, in the XML of an XLSX sheet."""
    end = max(xml.rfind(b"</v>"), xml.rfind(b"</is>"), 0)
    last = re.match(rb' r="[A-Z]*(\d+)"', xml[max(xml.rfind(b' r="', 0, end), 0) :][:30])
    columns = set(re.findall(rb' r="([A-Z]{2,})\d+"[^>/]*>', xml))
    widest = max(columns, key=lambda letters: (len(letters), letters), default=b"A")
    width = sum((letter - 64) * 26**place for place, letter in enumerate(reversed(widest)))
    return int(last[1]) if last else 0, width
