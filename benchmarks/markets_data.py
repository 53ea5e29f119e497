"""The tables on which forecasts that add up are measured. They are read from ``../shared``."""

from collections import defaultdict

import pandas as pd

import forecasting as fc
from benchmarks.harness import ROOT

PANELS = ROOT.parent / "shared" / "panels"


def panel(name: str) -> pd.DataFrame:
    path = PANELS / f"{name}.csv"
    if not path.exists():
        raise SystemExit(f"This benchmark needs {path}.")
    return fc.read_table(path)


def tourism_large() -> tuple[pd.DataFrame, dict[str, list[str]], dict[str, list[str]]]:
    """The 304 series, the parts of their 251 totals, and the series at each level.

    A name is a state, a zone and a region, a letter each, and then a purpose.
    """
    table = panel("australia_tourism_large_bottom")
    parts: dict[str, dict[str, None]] = defaultdict(dict)
    levels: dict[str, dict[str, None]] = defaultdict(dict)
    for name in table.columns:
        places, purpose = ["Total", name[:1], name[:2], name[:3]], name[3:]
        crossed = [purpose, *(place + purpose for place in places[1:])]
        for depth, level in enumerate(("Total", "States", "Zones", "Regions")):
            levels[level][places[depth]] = None
            levels[f"{level} by purpose"][crossed[depth]] = None
            if depth:
                parts[places[depth - 1]][places[depth]] = None
                parts[crossed[depth - 1]][crossed[depth]] = None
        parts[places[-1]][name] = None
    return (
        table,
        {total: list(names) for total, names in parts.items()},
        {level: list(names) for level, names in levels.items()},
    )
