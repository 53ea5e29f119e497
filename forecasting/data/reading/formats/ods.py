"""Scanning an ODS file for its size and its date system."""

import datetime
from xml.etree import ElementTree

from forecasting.data.reading import limits
from forecasting.data.reading.formats.scan import DAY_ZERO, WorkbookScan, too_large

_TABLE = "{urn:oasis:names:tc:opendocument:xmlns:table:1.0}"
_VALUE_TYPE = "{urn:oasis:names:tc:opendocument:xmlns:office:1.0}value-type"


def scan_ods(content: bytes, xml: bytes) -> WorkbookScan:
    """Scan a file whose ``content.xml`` is `xml`, and refuse it if its sheets span too many cells.

    Hidden sheets count too, because the parser loads every sheet of an ODS file at once.
    """
    scanner = _OdsScanner()
    ElementTree.XMLParser(target=scanner).feed(xml)
    return WorkbookScan(content, day_zero=scanner.day_zero)


class _OdsScanner:
    """The scanner follows the XML's opening tags. ODS cells have no address, so it counts them."""

    def __init__(self) -> None:
        self.day_zero = DAY_ZERO
        self._sheet, self._earlier_cells = "", 0
        self._row = self._column = 0  # how many have been passed
        self._height = self._width = 0  # up to the sheet's last filled row and column so far

    def start(self, tag: str, attributes: dict[str, str]) -> None:
        name = tag.removeprefix(_TABLE)
        if name in ("table-cell", "covered-table-cell"):
            self._column += int(attributes.get(f"{_TABLE}number-columns-repeated", 1))
            if _VALUE_TYPE in attributes:
                self._height, self._width = self._row, max(self._width, self._column)
                if self._earlier_cells + self._height * self._width > limits.MAX_CELLS:
                    raise too_large(self._sheet)
        elif name == "table-row":
            self._row += int(attributes.get(f"{_TABLE}number-rows-repeated", 1))
            self._column = 0
        elif name == "table":
            self._sheet = attributes.get(f"{_TABLE}name", "")
            self._earlier_cells += self._height * self._width
            self._row = self._height = self._width = 0
        elif name == "null-date" and (stated := attributes.get(f"{_TABLE}date-value")):
            self.day_zero = datetime.date.fromisoformat(stated[:10])
