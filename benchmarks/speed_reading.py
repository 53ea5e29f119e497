"""Reading files near the limits, against pandas when it is told the layout."""

import io
from collections.abc import Callable, Iterator
from functools import partial

import numpy as np
import pandas as pd

from benchmarks.harness import Ratio, cpu_seconds, print_ratios
from forecasting.data.reading import read_table

Job = tuple[str, bytes, Callable[[io.BytesIO], object]]

_TIDY = "One series of 100,000 days, CSV"
_TARGETS = {_TIDY: 10.0}


def _jobs() -> Iterator[Job]:
    rng = np.random.default_rng(0)
    days = pd.period_range("1750-01-01", periods=100_000, freq="D")
    daily = pd.DataFrame({"value": rng.uniform(0, 1e4, len(days)).round(2)}, days.astype(str))
    dated = partial(pd.read_csv, index_col=0, parse_dates=True)
    yield _TIDY, daily.to_csv().encode(), dated

    local = daily.set_axis(days.strftime("%d/%m/%Y")).map("{:,.2f}".format)
    text = local.to_csv(sep=";").translate(str.maketrans(".,", ",."))
    told = partial(dated, sep=";", decimal=",", thousands=".", dayfirst=True)
    yield "The same, written 31/12/2019 and 1.234,56", text.encode(), told

    book = io.BytesIO()
    daily.to_excel(book, engine="xlsxwriter")
    yield "The same, XLSX", book.getvalue(), partial(pd.read_excel, engine="calamine")

    months = pd.period_range("2005-01", periods=240, freq="M").astype(str)
    names = [f"product {number}" for number in range(20_000)]
    wide = pd.DataFrame(rng.integers(0, 10**6, (len(months), len(names))), months, names)
    yield "20,000 series of 240 months, dates down", wide.to_csv().encode(), dated
    yield "The same, dates across", wide.T.to_csv().encode(), partial(pd.read_csv, index_col=0)

    long = wide.iloc[:60].stack().rename_axis(["date", "product"]).rename("value")
    yield "20,000 series of 60 months, a row per value", long.to_csv().encode(), _pivot


def _best_of_three(read: Callable[[io.BytesIO], object], content: bytes) -> float:
    return min(cpu_seconds(partial(read, io.BytesIO(content))) for _ in range(3))


def _pivot(file: io.BytesIO) -> pd.DataFrame:
    return pd.read_csv(file).pivot(index="date", columns="product", values="value")


def measure() -> list[Ratio]:
    return [
        Ratio(
            f"{job} ({len(content) / 1e6:.0f} MB)",
            _best_of_three(read_table, content),
            "pandas, told the layout",
            _best_of_three(peer, content),
            _TARGETS.get(job),
        )
        for job, content, peer in _jobs()
    ]


if __name__ == "__main__":
    print_ratios(measure())
