"""What XLSX and ODS files show before they are parsed: size, stray cells, indents and day zero."""

import datetime
import io
import math
import posixpath
import re
import zipfile
from collections import defaultdict
from functools import cache
from xml.etree import ElementTree

import numpy as np
from numpy.typing import NDArray

from forecasting.core.errors import InputError
from forecasting.data.reading import limits
from forecasting.data.reading.formats.strays import DAY_ZERO_1904, Cell, Survey, are_stray

_BATCH = 2_000_000  # bytes of XML at a time, which bounds the memory
_OPEN = rb"<(?:\w+:)?c(?=[\s>])"
_ADDRESS = rb"""[^>]*?\sr=["']([A-Z]{1,3})([1-9]\d{0,6})["']"""
_FILLED = re.compile(rb"%s(?:%s)?[^>]*(?<!/)>(?!</)" % (_OPEN, _ADDRESS))
_ODS_PART = re.compile(
    rb"<table:(?:(?P<table>table)|(?P<row>table-row)|(?:covered-)?table-cell)(?=[\s>/])[^>]*>"
)
_ODS_REPEAT = re.compile(rb'number-(?:rows|columns)-repeated="(\d{1,7})"')
_ODS_DAY_ZERO = re.compile(rb"""<table:null-date\s[^>]*?date-value=["'](\d{4}-\d\d-\d\d)""")
_ODS_END = re.compile(rb"</table:(?:covered-)?table-cell>")


def survey_archive(content: bytes) -> Survey:
    """Refuses an archive that would exhaust memory."""
    survey = Survey(content)
    with zipfile.ZipFile(io.BytesIO(content)) as archive:
        if sum(member.file_size for member in archive.infolist()) > limits.MAX_UNPACKED:
            raise InputError(
                "It unpacks to more than the limit of {limit} MB. "
                "Keep only the sheets that you need.",
                limit=limits.MAX_UNPACKED // 10**6,
            )
        parts = {name: archive.read(name) for name in archive.namelist()}  # verifies checksums
    if "xl/workbook.xml" in parts:
        _survey_xlsx(parts, survey)
    elif "content.xml" in parts:
        parts["content.xml"] = _survey_ods(parts["content.xml"], survey)
    if any(survey.strays.values()):
        file = io.BytesIO()
        with zipfile.ZipFile(file, "w") as archive:
            for name, part in parts.items():
                archive.writestr(name, part)
        survey.content = file.getvalue()
    return survey


def _survey_xlsx(parts: dict[str, bytes], survey: Survey) -> None:
    styles, sheets, sizes = _indented_styles(parts), _sheets(parts), {}
    settings = ElementTree.fromstring(parts["xl/workbook.xml"]).find("{*}workbookPr")
    if settings is not None and settings.get("date1904") in ("1", "true"):
        survey.day_zero = DAY_ZERO_1904
    for sheet, path in enumerate(sheets):
        if path not in parts or (cells := _filled_cells(parts[path])) is None:
            continue
        stray = are_stray(*cells)
        survey.strays[sheet] = [(row, column) for row, column in cells[:, stray].T.tolist()]
        for row, column in survey.strays[sheet]:
            address = f"{column_letters(column)}{row + 1}".encode()
            cell = rb"""%s[^>]*?\sr=["']%s["'].*?</(?:\w+:)?c>""" % (_OPEN, address)
            parts[path] = re.sub(cell, b"", parts[path], flags=re.DOTALL)
        sizes[sheet] = math.prod((cells[:, ~stray].max(axis=1, initial=-1) + 1).tolist())
        survey.indents[sheet] = _indents(parts[path], styles)
    survey.sizes = sizes if len(sizes) == len(sheets) else None


def _sheets(parts: dict[str, bytes]) -> list[str]:
    """The part that holds each sheet."""
    links = ElementTree.fromstring(parts["xl/_rels/workbook.xml.rels"])
    targets = {link.get("Id"): link.get("Target", "") for link in links}
    sheets = ElementTree.fromstring(parts["xl/workbook.xml"]).iterfind(".//{*}sheet")
    ids = (next((v for k, v in sheet.items() if k.endswith("}id")), None) for sheet in sheets)
    return [posixpath.join("xl", targets.get(link, "")).lstrip("/") for link in ids]


def _filled_cells(xml: bytes) -> NDArray[np.int32] | None:
    """A row of row numbers and one of column numbers. None if a cell does not give its address."""
    batches, start = [np.zeros((2, 0), np.int32)], 0
    while start < len(xml):
        end = xml.find(b"row>", start + _BATCH) + 1 or len(xml)
        if found := _FILLED.findall(xml, start, end):
            letters, rows = zip(*found, strict=True)
            if b"" in rows:
                return None
            numbers = [list(map(int, rows)), list(map(_column_number, letters))]
            batches.append(np.array(numbers, np.int32) - 1)
        start = end
    return np.concatenate(batches, axis=1)


@cache
def _column_number(letters: bytes) -> int:
    return sum((letter - 64) * 26**place for place, letter in enumerate(reversed(letters)))


def column_letters(column: int) -> str:
    return (column_letters(column // 26 - 1) if column >= 26 else "") + chr(65 + column % 26)


def _indented_styles(parts: dict[str, bytes]) -> dict[bytes, int]:
    """The indent of each style of cell that has one on the left, by the style's number."""
    if b"indent=" not in parts.get("xl/styles.xml", b""):
        return {}
    styles = ElementTree.fromstring(parts["xl/styles.xml"]).iterfind("{*}cellXfs/{*}xf")
    return {
        b"%d" % number: int(indent)
        for number, style in enumerate(styles)
        for alignment in style.iterfind("{*}alignment")
        if re.fullmatch(r"[1-9]\d?", indent := alignment.get("indent", ""))
        and alignment.get("horizontal") != "right"
    }


def _indents(xml: bytes, styles: dict[bytes, int]) -> dict[Cell, int]:
    if not styles:
        return {}
    styled_text = rb'%s(?=[^>]*\st="(?:s|str|inlineStr)")(?=[^>]*\ss="(%s)")%s'
    found = re.findall(styled_text % (_OPEN, b"|".join(styles), _ADDRESS), xml)
    return {
        (int(row) - 1, _column_number(letters) - 1): styles[style] for style, letters, row in found
    }


def _survey_ods(xml: bytes, survey: Survey) -> bytes:
    """ODS has no addresses, so rows and cells are counted."""
    if stated := _ODS_DAY_ZERO.search(xml):
        survey.day_zero = datetime.date.fromisoformat(stated[1].decode())
    filled: dict[int, list[tuple[int, int, int, int]]] = defaultdict(list)
    sheet, row, next_row, column = -1, 0, 0, 0
    for tag in _ODS_PART.finditer(xml):
        count = int(repeat[1]) if (repeat := _ODS_REPEAT.search(tag[0])) else 1
        if tag["table"]:
            sheet, next_row = sheet + 1, 0
        elif tag["row"]:
            row, next_row, column = next_row, next_row + count, 0
        else:
            if b"value-type" in tag[0] and max(row, column) < limits.MAX_CELLS:
                filled[sheet].append((row, column, *tag.span()))
            column += count
    for sheet, cells in reversed(filled.items()):
        places = np.array(cells)
        strays = places[are_stray(places[:, 0], places[:, 1])].tolist()
        survey.strays[sheet] = [(row, column) for row, column, _, _ in strays]
        for _, _, start, end in reversed(strays):
            if not xml[start:end].endswith(b"/>") and (closing := _ODS_END.search(xml, end)):
                end = closing.end()
            xml = xml[:start] + xml[end:]
    return xml
