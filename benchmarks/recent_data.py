"""The recent tables of `../shared/panels`, which the project may not hold."""

from collections.abc import Iterator
from functools import cache

import pandas as pd

from forecasting.data.series import trimmed
from tests.support.competitions import Case
from tests.support.paths import SHARED

PANELS = SHARED / "panels"
JAPAN, RAIL = "japan_arrivals_by_market.csv", "indonesia_rail_passengers.csv"
FOREIGN, DOMESTIC = (f"eurostat_{kind}_nights_by_country.csv" for kind in ("foreign", "domestic"))
GATES = "indonesia_arrivals_main_gates_from_2014.csv"
HOLIDAY_SERIES = (
    ("indonesia_exports_total.csv", "Total exports (million USD)"),
    ("bali_domestic_visitors.csv", "Bali domestic"),
    (RAIL, "Java non-Jabodetabek"),
    (RAIL, "Outside Java"),
    ("malaysia_exports.csv", "Total"),
    ("china_exports_to_2013.csv", "Exports (100 million USD)"),
    (JAPAN, "Taiwan"),
    (JAPAN, "Hong Kong"),
    (JAPAN, "Indonesia"),
    (FOREIGN, "AT"),
    (DOMESTIC, "ES"),
    (DOMESTIC, "DE"),
)


@cache
def table(file: str) -> pd.DataFrame:
    if not PANELS.exists():
        raise SystemExit("The recent tables are not at hand.")
    values = pd.read_csv(PANELS / file, index_col=0).astype(float)
    return values.set_axis(pd.PeriodIndex(values.index, freq="M"))


def recent_rows() -> pd.DataFrame:
    table(JAPAN)
    return pd.read_csv(PANELS / "recent_cases.csv")


def case(file: str, series: str, origin: str, horizon: int = 12) -> Case:
    return _cut(trimmed(table(file)[series]), origin, horizon)


def _cut(y: pd.Series, origin: str, horizon: int) -> Case:
    last = pd.Period(origin, "M")
    return Case(str(y.name), y.loc[:last], y.loc[last + 1 : last + horizon])


def _kept_for_the_end() -> list[tuple[str, str]]:
    rows = recent_rows().query("use == 'final'")[["file", "series"]].drop_duplicates()
    return list(rows.itertuples(False, None))


def final_series() -> Iterator[pd.Series]:
    return (trimmed(table(file)[name]) for file, name in _kept_for_the_end())


def design_series() -> Iterator[pd.Series]:
    """The larger series, but none that a `final` row or the holiday benchmark scores."""
    unseen = {*HOLIDAY_SERIES, *_kept_for_the_end()}
    for file in (JAPAN, GATES, RAIL, FOREIGN, DOMESTIC):
        for name, y in table(file).items():
            is_sum = "total" in name.lower() or name.startswith("EU27")
            if (file, name) not in unseen and not is_sum and y.loc["2019"].mean() > 3000:
                yield trimmed(y)


def design_cases(origins: list[str], horizon: int) -> Iterator[Case]:
    for each in (_cut(y, origin, horizon) for y in design_series() for origin in origins):
        if (each.test > 0).sum() == horizon and each.train.iloc[-36:].count() >= 33:
            yield each
