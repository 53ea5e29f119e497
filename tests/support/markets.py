"""Made-up tables of markets."""

from collections.abc import Hashable, Mapping, Sequence
from typing import Any

import numpy as np
import pandas as pd


def markets(
    names: Sequence[Hashable],
    periods: int = 48,
    freq: str = "Q",
    seed: int = 0,
    noise: float = 0.06,
) -> pd.DataFrame:
    """Whole numbers with seasons, drift and noise, of sizes that differ as markets' do."""
    random = np.random.default_rng(seed)
    index = pd.period_range("2005-01", periods=periods, freq=freq, name="date")
    shape, season = (periods, len(names)), 12 if freq == "M" else 4
    angles = 2 * np.pi * np.arange(periods)[:, None] / season + random.uniform(0, 2, len(names))
    logs = random.uniform(7, 10, len(names)) + 0.2 * np.sin(angles)
    logs += random.normal(0.005, 0.02, shape).cumsum(axis=0) + random.normal(0, noise, shape)
    return pd.DataFrame(np.exp(logs).round(), index, list(names))


def with_totals(table: pd.DataFrame, parts: Mapping[str, Sequence[str]]) -> pd.DataFrame:
    """`parts` lists each total after its own parts. Each goes before its first part."""
    table = table.copy()
    for total, names in parts.items():
        table.insert(min(map(table.columns.get_loc, names)), total, table[list(names)].sum(axis=1))
    return table


REGIONS = {
    "Asia": ["Japan", "China", "India"],
    "Europe": ["France", "Spain"],
    "Total": ["Asia", "Europe"],
}


def regions(**options: Any) -> pd.DataFrame:
    return with_totals(markets([*REGIONS["Asia"], *REGIONS["Europe"]], **options), REGIONS)


COUNTRIES, GATES = ["Japan", "China", "India", "Korea"], ["Air", "Sea", "Land"]


def two_splits(**options: Any) -> pd.DataFrame:
    """A total, and the same visitors by country and by gate."""
    table = markets(COUNTRIES, **options)
    total = table.sum(axis=1)
    shares = np.random.default_rng(1).dirichlet([120, 60, 20], len(table))
    gates = pd.DataFrame(shares, table.index, GATES).mul(total, axis=0).round()
    return pd.concat([total.rename("Total"), table, gates], axis=1)
