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
    y, last = trimmed(table(file)[series]), pd.Period(origin, "M")
    return Case(series, y.loc[:last], y.loc[last + 1 : last + horizon])


def design_cases(origins: list[str], horizon: int) -> Iterator[Case]:
    """From the larger series, but none that a `final` row or the holiday benchmark scores."""
    rows = recent_rows()
    unseen = {
        *HOLIDAY_SERIES,
        *rows.loc[rows["use"] == "final", ["file", "series"]].itertuples(False, None),
    }
    for file in (JAPAN, GATES, RAIL, FOREIGN, DOMESTIC):
        for name, y in table(file).items():
            is_sum = "total" in name.lower() or name.startswith("EU27")
            if (file, name) in unseen or is_sum or not y.loc["2019"].mean() > 3000:
                continue
            for each in (case(file, name, origin, horizon) for origin in origins):
                if (each.test > 0).sum() == horizon and each.train.iloc[-36:].count() >= 33:
                    yield each
