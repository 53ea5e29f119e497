"""The sample tables that ship with the product. Credits are in sample_data/README.md."""

from dataclasses import dataclass

import pandas as pd

from forecasting.core.errors import InputError
from forecasting.core.messages import identifier
from forecasting.core.paths import SITE


@dataclass(frozen=True)
class Sample:
    """What a page says of a sample, and the span at which it opens (None for all of it).

    A project stores the four texts, so they are identifiers: show them through `named`.
    """

    title: str
    unit: str
    credit: str
    caveat: str
    span: tuple[str, str] | None = None
    freq: str = "M"


DEFAULT_SAMPLE = "bali_arrivals"
PAPER_YEARS = ("2009-01", "2019-12")  # of that sample, in Clarissa et al.
SAMPLES = {
    "bali_arrivals": Sample(
        identifier("Foreign arrivals in Bali"),
        identifier("arrivals"),
        identifier("BPS Provinsi Bali"),
        identifier(
            "The zeros of 2021 are real. Arrivals fell after the bombings of 2002 and 2005 and the "
            "Agung eruption of 2017."
        ),
    ),
    "indonesia_arrivals": Sample(
        identifier("Foreign visits to Indonesia"),
        identifier("visits"),
        identifier("BPS-Statistics Indonesia"),
        identifier("The months of 2015 add up to 6.5% less than the published yearly total."),
    ),
    "indonesia_exports": Sample(
        identifier("Indonesian exports"),
        identifier("million USD"),
        identifier("BPS-Statistics Indonesia"),
        identifier("A later release changes 2022 by up to 0.35%."),
    ),
    "indonesia_exports_adjusted": Sample(
        identifier("Indonesian exports, seasonally adjusted"),
        identifier("million USD"),
        identifier("OECD"),
        identifier("The seasons have been removed by the publisher."),
    ),
    "bali_arrivals_and_rupiah": Sample(
        identifier("Bali arrivals and the rupiah"),
        identifier("arrivals"),
        identifier("BPS Provinsi Bali (arrivals); market quotes (exchange rate)"),
        identifier("The rate, in rupiah per US dollar, is an unofficial monthly mean."),
        ("2010-01", "2019-12"),
    ),
    "australia_arrivals": Sample(
        identifier("Arrivals in Australia by origin"),
        identifier("arrivals"),
        identifier(
            "Tourism Research Australia, as distributed with Hyndman and Athanasopoulos's textbook"
        ),
        identifier("Quarterly, from four countries."),
        freq="Q",
    ),
}


def sample(name: str = DEFAULT_SAMPLE) -> pd.DataFrame:
    """Return a whole sample table, with a regular `PeriodIndex` and one float column per series."""
    if name not in SAMPLES:
        raise InputError(
            "There is no sample {name!r}. Choose from: {samples}.", name=name, samples=list(SAMPLES)
        )
    table = pd.read_csv(SITE / "sample_data" / f"{name}.csv", index_col="date", dtype={"date": str})
    table.index = pd.period_range(
        table.index[0], table.index[-1], freq=SAMPLES[name].freq, name="date"
    )
    return table.astype(float)
