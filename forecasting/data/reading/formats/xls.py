"""Stray cells and day zero in an XLS file: chains of records in a small file system."""

import contextlib
import datetime
import re
import struct
from collections.abc import Iterator

import numpy as np

from forecasting.data.reading.formats.strays import DAY_ZERO, DAY_ZERO_1904, Cell, Survey, are_stray

_HEADER, _ENTRY = 512, 128  # bytes
_FIRST_TABLES, _STREAM_START, _NAME = 76, 116, 64  # places in the header and in an entry
_END_OF_CHAIN = 0xFFFFFFFA
_SMALLEST_STREAM = 4096  # a smaller one is stored in another way, and is left as it is
_SHEET, _END, _FORMULA_TEXT, _UNKNOWN = 0x85, 0x0A, 0x207, 0xFFFF
_DATE_SYSTEM = 0x22
_WORKBOOK_START = re.compile(rb"\x09\x08[\x08\x10]\x00\x00[\x05\x06]\x05\x00")
_CELLS = {0x06, 0xBD, 0xD6, 0xFD, 0x203, 0x204, 0x205, 0x27E}  # each opens with row and column


def survey_xls(content: bytes) -> Survey:
    """The file with its strays made records of no known type. Damage is left to the parser."""
    with contextlib.suppress(struct.error, LookupError, ValueError):
        size, sectors = _workbook_sectors(content)
        stream = bytearray().join(_sector(content, size, number) for number in sectors)
        starts = [at + 4 for at, kind in _records(stream, 0) if kind == _SHEET]
        strays = {
            sheet: _clear(stream, struct.unpack_from("<I", stream, at)[0])
            for sheet, at in enumerate(starts)
        }
        cleared = bytearray(content)
        for place, number in enumerate(sectors):
            cleared[(number + 1) * size : (number + 2) * size] = stream[
                place * size : (place + 1) * size
            ]
        return Survey(bytes(cleared), strays=strays, day_zero=_day_zero(stream))
    return Survey(content, day_zero=_day_zero(bytearray(content)))  # a small stream is in one piece


def _day_zero(stream: bytearray) -> datetime.date:
    """The date system that the workbook's own records name, which come before its sheets'."""
    with contextlib.suppress(struct.error):
        start = _WORKBOOK_START.search(stream)
        for at, kind in _records(stream, start.start()) if start else ():
            if kind == _DATE_SYSTEM and struct.unpack_from("<H", stream, at + 4)[0]:
                return DAY_ZERO_1904
    return DAY_ZERO


def _clear(stream: bytearray, start: int) -> list[Cell]:
    records = list(_records(stream, start))
    cells = [place for place, (_, kind) in enumerate(records) if kind in _CELLS]
    addresses = [struct.unpack_from("<HH", stream, records[place][0] + 4) for place in cells]
    strays = np.flatnonzero(are_stray(*np.array(addresses, np.int64).reshape(-1, 2).T)).tolist()
    for stray in strays:
        (at, _), (following, kind) = records[cells[stray] : cells[stray] + 2]
        struct.pack_into("<H", stream, at, _UNKNOWN)
        if kind == _FORMULA_TEXT:
            struct.pack_into("<H", stream, following, _UNKNOWN)
    return [addresses[stray] for stray in strays]


def _records(stream: bytearray, at: int) -> Iterator[tuple[int, int]]:
    """The place and type of each record, to the end of a sheet."""
    kind = None
    while kind != _END:
        kind, length = struct.unpack_from("<HH", stream, at)
        yield at, kind
        at += 4 + length


def _sector(content: bytes, size: int, number: int) -> bytes:
    return content[(number + 1) * size : (number + 2) * size]


def _workbook_sectors(content: bytes) -> tuple[int, list[int]]:
    """The size of a sector, and the numbers of those that hold the workbook."""
    shift, directory, more = struct.unpack_from("<H16xI16xI", content, 30)
    size, tables = (
        1 << min(shift, 12),
        np.frombuffer(content[_FIRST_TABLES:_HEADER], "<u4").tolist(),
    )
    most = len(content) // size
    while more < _END_OF_CHAIN and len(tables) < most:
        *listed, more = np.frombuffer(_sector(content, size, more), "<u4").tolist()
        tables += listed
    table = b"".join(_sector(content, size, number) for number in tables)
    following = np.frombuffer(table, "<u4")

    def chain(number: int) -> list[int]:
        numbers: list[int] = []
        while number < _END_OF_CHAIN and len(numbers) < most:
            numbers.append(number)
            number = int(following[number])
        return numbers

    entries = b"".join(_sector(content, size, number) for number in chain(directory))
    for at in range(0, len(entries), _ENTRY):
        first, length = struct.unpack_from("<II", entries, at + _STREAM_START)
        name = entries[at : at + _NAME].decode("utf-16-le", "replace").partition("\0")[0]
        if name in ("Workbook", "Book") and length >= _SMALLEST_STREAM:
            return size, chain(first)
    raise LookupError
