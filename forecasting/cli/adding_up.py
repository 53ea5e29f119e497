"""``eigencast batch --add-up``: the totals of the table, and forecasts that add up to them."""

import argparse
from pathlib import Path

import pandas as pd

from forecasting.batch.results import BatchResults
from forecasting.cli.output import say
from forecasting.core.errors import InputError
from forecasting.core.messages import listed
from forecasting.data.reading.about import About
from forecasting.data.reading.formats.cells import Source, sheets_of
from forecasting.data.reading.layout.grid import cell_text
from forecasting.data.reading.options import ReadOptions
from forecasting.data.reading.report import ReadingReport
from forecasting.panel.completion import hierarchy_of
from forecasting.panel.hierarchy import Hierarchy
from forecasting.panel.joint import USUAL, JointForecast
from forecasting.panel.new_total import addable
from forecasting.reports.csv import escape_formulas

_SHOWN = 12


def is_asked_for(options: argparse.Namespace) -> bool:
    """Return whether any flag asks for forecasts that add up."""
    return bool(options.add_up or options.total or options.parts or options.reconcile)


def hierarchy_for(table: pd.DataFrame, options: argparse.Namespace) -> Hierarchy | None:
    """Build and report the hierarchy that the flags ask for. Return None if they ask for none."""
    if not is_asked_for(options):
        return None
    parts = _read_parts(options.parts, list(table.columns)) if options.parts else None
    hierarchy = hierarchy_of(table, parts, options.total).reported()
    sums = [f"{total} = {listed(each)}." for total, each in hierarchy.parts.items()]
    say(sums[:_SHOWN] or "No series is a total of others, so each is forecast alone.")
    say(f"All {len(sums):,} totals are in parts.csv." if len(sums) > _SHOWN else "")
    if sums and hierarchy.outside:
        say(f"In no total, and so forecast alone: {listed(hierarchy.outside)}.")
    if addable(hierarchy, About.of_attrs(table.attrs)):
        say("To make a total of them all, add --total Total.")
    say((*hierarchy.notes, *hierarchy.warnings, *hierarchy.estimate_warnings(hierarchy.names)))
    return hierarchy


def forecasts_of(
    hierarchy: Hierarchy, results: BatchResults, options: argparse.Namespace
) -> pd.DataFrame:
    """Return a row for each series, model and date.

    Each model's forecasts add up among themselves.
    """
    tables, refusal = {}, None
    for model in results.models:
        try:
            joint = JointForecast.of(
                hierarchy, results.base_forecasts(model), options.reconcile or USUAL
            )
        except InputError as error:
            refusal = error
            continue
        say([warning for warning in joint.warnings if warning.code == "stand-in"][:_SHOWN])
        tables[model] = joint.table(ranges=not options.no_intervals).dropna()
    if refusal and not tables:
        raise refusal
    rows = pd.concat(tables, names=["model"]).reset_index()
    rows.insert(0, "series", rows.pop("series"))
    places = {name: place for place, name in enumerate(hierarchy.table.columns)}
    return rows.sort_values("series", key=lambda s: s.map(places), kind="stable", ignore_index=True)


def parts_table(hierarchy: Hierarchy) -> pd.DataFrame:
    rows = [(part, total) for total, parts in hierarchy.parts.items() for part in parts]
    return pd.DataFrame(rows, columns=["series", "parent"])


def _read_parts(path: Path, names: list[str]) -> dict[str, list[str]]:
    """Read a file that `parts_table` wrote, and that Excel may have saved again in any form."""
    try:
        sheet = sheets_of(Source.of(path), ReadOptions(), ReadingReport())[0]
    except InputError as error:
        raise InputError(error.message.within(path.name)) from None
    header, *rows = [list(map(cell_text, row)) for row in sheet.rows if any(row)] or [[]]
    if [cell.casefold() for cell in header[:2]] != ["series", "parent"]:
        raise InputError("{file} must be a CSV file with the columns series and parent.", file=path)
    written = {cell_text(escape_formulas(name)): name for name in names}
    parts: dict[str, list[str]] = {}
    for row in rows:
        cells = [written.get(cell, cell) for cell in row[:2]]
        if len(cells) == 2 and all(cells):
            parts.setdefault(cells[1], []).append(cells[0])
    return parts
