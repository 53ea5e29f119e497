"""Scanning an XLS file for its date system, which the parser does not report."""

import re
import struct

from forecasting.data.reading.formats.scan import DAY_ZERO, DAY_ZERO_1904, WorkbookScan

_WORKBOOK_START = re.compile(rb"\x09\x08[\x08\x10]\x00\x00[\x05\x06]\x05\x00")
_DATE_SYSTEM, _END = 0x22, 0x0A  # types of record


def scan_xls(content: bytes) -> WorkbookScan:
    """Read the workbook's first records. Each is a type, a length and that many bytes."""
    start = _WORKBOOK_START.search(content)
    at = start.start() if start else len(content)
    while at + 6 <= len(content):
        kind, length, value = struct.unpack_from("<HHH", content, at)
        if kind == _DATE_SYSTEM:
            return WorkbookScan(content, day_zero=DAY_ZERO_1904 if value else DAY_ZERO)
        if kind == _END:
            break
        at += 4 + length
    return WorkbookScan(content)
