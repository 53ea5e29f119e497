"""Describing the joined table: its tree of headings, title, unit and source."""

from collections import Counter, defaultdict
from collections.abc import Iterable
from functools import cache
from typing import TypeAlias

import numpy as np

from forecasting.data.quantity import Quantity, units
from forecasting.data.reading import words
from forecasting.data.reading.about import About
from forecasting.data.reading.layout.grid import NUMBER
from forecasting.data.reading.layout.piece import Piece
from forecasting.data.reading.names.captions import captions_of

_Key: TypeAlias = tuple[str, int]  # a level's name, and how many before it have the same


def about_of(pieces: list[Piece], columns: Iterable[str]) -> About:
    """Return the description of the table's `columns`, each from its latest piece."""
    kept = list(columns)
    pieces = [piece for piece in pieces if not set(kept).isdisjoint(piece.names)]
    labels = {text for p in pieces for lv in p.tree if lv.varies for text in (lv.name, *lv.labels)}
    labels |= {text for text, n in Counter(_subjects(pieces)).items() if n < len(pieces)}
    sheets: dict[int, list[Piece]] = defaultdict(list)
    for piece in pieces:
        sheets[id(piece.grid.sheet)].append(piece)
    captions = {sheet: captions_of(own, labels) for sheet, own in sheets.items()}
    levels = _levels(pieces)
    paths: dict[str, tuple[str, ...]] = {}
    unit_of: dict[str, str] = {}
    for piece in sorted(pieces, key=lambda piece: piece.days.max()):
        paths.update(zip(piece.names, _paths(piece, levels), strict=True))
        own = _units(piece, captions[id(piece.grid.sheet)].unit)
        unit_of.update(pair for pair in zip(piece.names, own, strict=True) if pair[1])
    unit, *others = {unit_of.get(name, "") for name in kept}
    is_tree = len(levels) > 1 or any(name for name, _ in levels)
    return About(
        _usual([each.title for each in captions.values()]),
        "" if others else unit,
        _usual([each.source for each in captions.values()]),
        tuple(name for name, _ in levels) if is_tree else (),
        {name: paths[name] for name in kept} if is_tree else {},
        {name: unit_of[name] for name in kept if name in unit_of} if others else {},
    )


def _subjects(pieces: list[Piece]) -> list[str]:
    return [piece.tree[0].labels[0] for piece in pieces if piece.tree]


def _usual(texts: list[str]) -> str:
    """Return what most of the sheets that state anything agree on."""
    stated = list(filter(None, texts))
    return next((text for text, n in Counter(stated).items() if 2 * n > len(stated)), "")


def _keys(piece: Piece) -> list[_Key]:
    names = [level.name for level in piece.tree]
    return [(name, names[:place].count(name)) for place, name in enumerate(names)]


def _levels(pieces: list[Piece]) -> list[_Key]:
    """Return the levels of the deepest tree, and of the latest among equals."""
    return _keys(max(pieces, key=lambda piece: (len(piece.tree), piece.days.max())))


def _paths(piece: Piece, levels: list[_Key]) -> list[tuple[str, ...]]:
    """Return a piece's labels, at the levels of the same names, or else from the outermost on."""
    keys, paths = _keys(piece), piece.paths
    by_name = keys and all(name for name, _ in levels) and set(keys) <= set(levels)
    places = [keys.index(key) if key in keys else -1 for key in levels]
    if not by_name:
        places = [place if place < len(paths[0]) else -1 for place in range(len(levels))]
    return [tuple((*path, "")[place] for place in places) for path in paths]


def _units(piece: Piece, of_sheet: str) -> list[str]:
    """Return the unit of each series: in its labels, beside it, in its cells, or over the table."""
    named_in = cache(units.named_in)
    names_rate = cache(lambda label: not Quantity.of_words([label]).is_addable)
    sheet_is_rates = not Quantity.of_unit(of_sheet).is_addable
    beside = [level for level in piece.described if words.UNIT_NAME.fullmatch(level.name)]
    headed = [lv for lv in piece.described if not lv.varies and named_in(lv.labels[0])]
    result = []
    for at, (path, is_percent) in enumerate(zip(piece.paths, _in_percent(piece), strict=True)):
        found = [*map(named_in, path[::-1]), *(units.stated(level.labels[at]) for level in beside)]
        found.append("%" if is_percent else "")
        if (of_sheet or headed) and (sheet_is_rates or not any(map(names_rate, path))):
            found += [*(named_in(level.labels[0]) for level in headed), of_sheet]
        result.append(next(filter(None, found), ""))
    return result


def _in_percent(piece: Piece) -> list[bool]:
    """Return, for each series, whether its first number is written with a percent sign."""
    grid, width = piece.grid, len(piece.columns)
    is_number = grid.kind[np.ix_(piece.rows, piece.columns)] == NUMBER
    first = np.full((len(piece.names) // width, width), len(piece.rows) - 1)
    order = np.where(
        is_number, np.arange(len(piece.rows), dtype=np.int32)[:, None], len(piece.rows)
    )
    if len(first) == 1:
        np.minimum(first, order.min(axis=0), out=first)
    else:
        np.minimum.at(first, piece.groups, order)
    cells = grid.tokens.cells[grid.codes[piece.rows[first], piece.columns]]
    return [isinstance(cell, str) and "%" in cell for cell in cells.ravel()]
