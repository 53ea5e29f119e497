"""Scanning an XLSX file for its sizes, stray cells, indents and date system.

The parser sets aside memory for a sheet's whole range, so stray cells are taken out of the XML
before it starts.
"""

import io
import math
import posixpath
import re
import zipfile
from functools import cache
from xml.etree import ElementTree

import numpy as np
from numpy.typing import NDArray

from forecasting.data.reading.formats.ranges import column_letters, column_number
from forecasting.data.reading.formats.scan import DAY_ZERO_1904, Address, WorkbookScan
from forecasting.data.reading.formats.strays import are_stray

_BATCH = 2_000_000  # bytes of XML at a time, which bounds the memory
_CELL_TAG = rb"<(?:\w+:)?c(?=[\s>])"
_ADDRESS = rb"""[^>]*?\sr=["']([A-Z]{1,3})([1-9]\d{0,6})["']"""
_FILLED = re.compile(rb"%s(?:%s)?[^>]*(?<!/)>(?!</)" % (_CELL_TAG, _ADDRESS))


def scan_xlsx(content: bytes, parts: dict[str, bytes]) -> WorkbookScan:
    """Scan a file, given its bytes and the parts of its archive by name, which this changes."""
    scan = WorkbookScan(content)
    styles, sheets, sizes = _indented_styles(parts), _sheet_paths(parts), {}
    settings = ElementTree.fromstring(parts["xl/workbook.xml"]).find("{*}workbookPr")
    if settings is not None and settings.get("date1904") in ("1", "true"):
        scan.day_zero = DAY_ZERO_1904
    for sheet, path in enumerate(sheets):
        if path not in parts or (cells := _filled_cells(parts[path])) is None:
            continue
        stray = are_stray(*cells)
        scan.strays[sheet] = [(row, column) for row, column in cells[:, stray].T.tolist()]
        for row, column in scan.strays[sheet]:
            address = f"{column_letters(column)}{row + 1}".encode()
            cell = rb"""%s[^>]*?\sr=["']%s["'].*?</(?:\w+:)?c>""" % (_CELL_TAG, address)
            parts[path] = re.sub(cell, b"", parts[path], flags=re.DOTALL)
        sizes[sheet] = math.prod((cells[:, ~stray].max(axis=1, initial=-1) + 1).tolist())
        scan.indents[sheet] = _indents(parts[path], styles)
    scan.sizes = sizes if len(sizes) == len(sheets) else None
    if any(scan.strays.values()):
        with zipfile.ZipFile(file := io.BytesIO(), "w") as archive:
            for name, part in parts.items():
                archive.writestr(name, part)
        scan.content = file.getvalue()
    return scan


def _sheet_paths(parts: dict[str, bytes]) -> list[str]:
    """Return the name of the archive's part that holds each sheet."""
    links = ElementTree.fromstring(parts["xl/_rels/workbook.xml.rels"])
    targets = {link.get("Id"): link.get("Target", "") for link in links}
    sheets = ElementTree.fromstring(parts["xl/workbook.xml"]).iterfind(".//{*}sheet")
    ids = (next((v for k, v in sheet.items() if k.endswith("}id")), None) for sheet in sheets)
    return [posixpath.join("xl", targets.get(link, "")).lstrip("/") for link in ids]


def _filled_cells(xml: bytes) -> NDArray[np.int32] | None:
    """Return the filled cells' rows above their columns, or None if a cell has no address."""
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
    return column_number(letters.decode()) + 1


def _indented_styles(parts: dict[str, bytes]) -> dict[bytes, int]:
    """Return the left indent of each cell style that has one, by the style's number."""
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


def _indents(xml: bytes, styles: dict[bytes, int]) -> dict[Address, int]:
    if not styles:
        return {}
    styled_text = rb'%s(?=[^>]*\st="(?:s|str|inlineStr)")(?=[^>]*\ss="(%s)")%s'
    found = re.findall(styled_text % (_CELL_TAG, b"|".join(styles), _ADDRESS), xml)
    return {
        (int(row) - 1, _column_number(letters) - 1): styles[style] for style, letters, row in found
    }
