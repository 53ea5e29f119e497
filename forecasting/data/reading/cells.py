"""Step 1: the bytes of a file to sheets of raw cells. The format is told by content, not name."""

import io
import os
import re
import zipfile
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any, Self

from forecasting.data.reading import limits
from forecasting.data.reading.delimited import decode, split_cells
from forecasting.data.reading.journal import Journal, quoted
from forecasting.data.reading.markup import is_markup, markup_tables
from forecasting.data.reading.options import ReadOptions
from forecasting.errors import InputError

_ZIP, _OLE = b"PK\x03\x04", b"\xd0\xcf\x11\xe0"
_DAMAGED = (
    "It is damaged, locked with a password, or not a spreadsheet. "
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
                raise InputError(f"Expected a path or an open file, not {type(source).__name__}.")
            content = source.read(limits.MAX_BYTES + 1)
        except InputError:
            raise
        except (OSError, ValueError) as error:
            reason = getattr(error, "strerror", None) or error
            raise InputError(f"{source!s:.200} cannot be opened: {reason}.") from None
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
    def title(self) -> str:
        return f"{self.file}, sheet {quoted(self.name)}" if self.name else self.file


def sheets_of(source: Source, options: ReadOptions, journal: Journal) -> list[Sheet]:
    """Every sheet of a file."""
    limits.check_bytes(len(source.content))
    if source.content.startswith((_ZIP, _OLE)):
        return _workbook(source)
    if source.content.startswith(b"%PDF"):
        raise InputError("It is a PDF. Copy the table into a spreadsheet, or paste its cells.")
    text = decode(source.content, options.encoding, journal)
    if not text.strip():
        raise InputError("It is empty. Choose a file with dates and values.")
    if is_markup(text):
        return [Sheet(source.name, name, rows) for name, rows in markup_tables(text)]
    rows, separator = split_cells(text, options.separator, journal)
    return [Sheet(source.name, "", rows, separator)]


def _workbook(source: Source) -> list[Sheet]:
    from python_calamine import CalamineWorkbook, SheetTypeEnum, SheetVisibleEnum

    try:
        if source.content.startswith(_ZIP):
            _check_archive(source.content)
        book = CalamineWorkbook.from_filelike(io.BytesIO(source.content))
        sheets, cells = [], 0
        for about in book.sheets_metadata:
            if about.typ != SheetTypeEnum.WorkSheet:
                continue
            sheet = book.get_sheet_by_name(about.name)
            height, width = (last + 1 for last in sheet.end or (0, 0))
            limits.check_cells(height + cells // width, width)
            cells += height * width
            rows = sheet.to_python(skip_empty_area=False)
            hidden = about.visible != SheetVisibleEnum.Visible
            sheets.append(Sheet(source.name, about.name, rows, hidden=hidden))
        if not sheets:
            raise InputError("It has no sheets of cells. Choose another file.")
        return sheets
    except (InputError, KeyboardInterrupt, SystemExit):
        raise
    except BaseException:  # a panic in the Rust parser is not an Exception
        raise InputError(_DAMAGED) from None


def _check_archive(content: bytes) -> None:
    """Refuse what would exhaust memory: the parser sets aside room for a sheet's whole range."""
    with zipfile.ZipFile(io.BytesIO(content)) as archive:
        if sum(member.file_size for member in archive.infolist()) > limits.MAX_UNPACKED:
            raise InputError(
                f"It unpacks to more than the limit of {limits.MAX_UNPACKED // 10**6} MB. "
                "Keep only the sheets that you need."
            )
        for member in archive.infolist():
            xml = archive.read(member)  # which also verifies the checksum
            if "worksheets/" in member.filename:
                limits.check_cells(*_extent(xml))


def _extent(xml: bytes) -> tuple[int, int]:
    """The last row and column that hold a value, in the XML of an XLSX sheet."""
    end = max(xml.rfind(b"</v>"), xml.rfind(b"</is>"), 0)
    last = re.match(rb' r="[A-Z]*(\d+)"', xml[max(xml.rfind(b' r="', 0, end), 0) :][:30])
    columns = set(re.findall(rb' r="([A-Z]{2,})\d+"[^>/]*>', xml))
    widest = max(columns, key=lambda letters: (len(letters), letters), default=b"A")
    width = sum((letter - 64) * 26**place for place, letter in enumerate(reversed(widest)))
    return int(last[1]) if last else 0, width
