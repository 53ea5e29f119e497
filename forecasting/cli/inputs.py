"""The flags that several commands share, and the data and models that they describe."""

import argparse
from typing import Any, Literal, get_args, get_origin

import pandas as pd

from forecasting.cli.output import say, showing_progress
from forecasting.core.errors import InputError
from forecasting.core.messages import Message, listed
from forecasting.data.publication import placeholder_warning, published
from forecasting.data.reading import Reading, ReadOptions, Source, read_sources
from forecasting.data.series import trimmed
from forecasting.data.shocks.shock import parse_period

_NAMES_SHOWN = 12


def add_reading_flags(parser: argparse.ArgumentParser) -> None:
    """Add a flag for each override of the reader."""
    group = parser.add_argument_group("overriding how the files are read")
    for name, field in ReadOptions.model_fields.items():
        kind = next(iter(get_args(field.annotation)), field.annotation)
        how: dict[str, Any] = {}
        if kind is bool:
            how["action"] = argparse.BooleanOptionalAction
        elif get_origin(kind) is Literal:
            how["choices"] = get_args(kind)
        about = (field.description or "").replace("%", "%%")
        group.add_argument(f"--{name.replace('_', '-')}", dest=f"read_{name}", help=about, **how)


def add_model_flags(parser: argparse.ArgumentParser) -> None:
    """Add the flags for the span and for the treatment of gaps and shocks."""
    group = parser.add_argument_group("span, gaps and shocks")
    group.add_argument("--from", dest="first", metavar="PERIOD", help="ignore earlier data")
    group.add_argument("--to", dest="last", metavar="PERIOD", help="ignore later data")
    group.add_argument("--fill", choices=["seasonal", "ssa"], default="seasonal")
    group.add_argument(
        "--shock",
        action="append",
        default=[],
        metavar="FIRST:LAST[:ACTION]",
        help="a span to bridge, keep or start-after, as in 2020-02:2023-03:bridge; repeatable",
    )


def reading_of(options: argparse.Namespace) -> Reading:
    given = {name: getattr(options, f"read_{name}") for name in ReadOptions.model_fields}
    overrides = ReadOptions.build(**{k: v for k, v in given.items() if v is not None})
    with showing_progress("Reading"):
        return read_sources([Source.of(path) for path in options.files], overrides)


def read_files(options: argparse.Namespace) -> tuple[pd.DataFrame, tuple[Message, ...]]:
    """Return the table in the command's files, over the chosen span, and how it was read."""
    reading = reading_of(options)
    first, last = getattr(options, "first", None), getattr(options, "last", None)
    table = reading.table.loc[
        _edge(first, reading.table, "start") : _edge(last, reading.table, "end")
    ]
    if table.empty:
        index = reading.table.index
        raise InputError(
            "No data lies in that span. The table runs from {first} to {last}.",
            first=index[0],
            last=index[-1],
        )
    return table, reading.notes


def _edge(text: str | None, table: pd.DataFrame, side: str) -> pd.Period | None:
    return None if text is None else parse_period(text).asfreq(table.index.freq, side)


def column_named(name: str, table: pd.DataFrame) -> str:
    """Return a table's own spelling of a column's name, or the name itself if there is none."""
    alike = (column for column in table.columns if column.casefold() == name.strip().casefold())
    return name if name in table.columns else next(alike, name)


def read_series(options: argparse.Namespace) -> tuple[pd.Series, pd.DataFrame]:
    """Return the command's series and its possible drivers, and say how they were read.

    The series ends with its last published value, unless a shock is given for the later ones.
    """
    from forecasting.cli.model_text import parse_shock  # it loads every model

    table, notes = read_files(options)
    say(notes)
    y, drivers = pick_series(table, options.series)
    warning, shocks = placeholder_warning(y), map(parse_shock, options.shock)
    if warning is None or any(shock.covers(y.index)[-1] for shock in shocks):
        return y, drivers
    say([f"Warning: {warning}"])
    return published(y), drivers


def pick_series(table: pd.DataFrame, name: str | None) -> tuple[pd.Series, pd.DataFrame]:
    """Return the named series, or the only one, and the other columns as possible drivers."""
    names = list(table.columns)
    matches = [n for n in names if n == name] or [
        n for n in names if name is None or n.casefold() == name.strip().casefold()
    ]
    if len(matches) != 1:
        choices = listed(names, _NAMES_SHOWN)
        if name is None:
            raise InputError(
                "The table has several series. Give --series one of: {names}.", names=choices
            )
        raise InputError(
            "There is no series {name!r}. Give --series one of: {names}.", name=name, names=choices
        )
    return trimmed(table[matches[0]]), table.drop(columns=matches)
