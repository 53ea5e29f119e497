"""The sample tables that ship with the product. Credits are in sample_data/README.md."""

from dataclasses import dataclass

import pandas as pd

from forecasting.core.errors import InputError
from forecasting.core.messages import Message, msg
from forecasting.core.paths import SITE


@dataclass(frozen=True)
class Sample:
    """What a page says of a sample, and the span at which it opens (None for all of it)."""

    title: Message
    unit: Message
    credit: Message
    caveat: Message
    span: tuple[str, str] | None = None
    freq: str = "M"


DEFAULT_SAMPLE = "bali_arrivals"
SAMPLES = {
    "bali_arrivals": Sample(
        msg("Foreign arrivals in Bali"),
        msg("arrivals"),
        msg("BPS Provinsi Bali"),
        msg(
            "The zeros of 2021 are real. Arrivals fell after the bombings of 2002 and 2005 and the "
            "Agung eruption of 2017."
        ),
        ("2009-01", "2019-12"),
    ),
    "indonesia_arrivals": Sample(
        msg("Foreign visits to Indonesia"),
        msg("visits"),
        msg("BPS-Statistics Indonesia"),
        msg("The months of 2015 add up to 6.5% less than the published yearly total."),
    ),
    "indonesia_exports": Sample(
        msg("Indonesian exports"),
        msg("million USD"),
        msg("BPS-Statistics Indonesia"),
        msg("A later release changes 2022 by up to 0.35%."),
    ),
    "indonesia_exports_adjusted": Sample(
        msg("Indonesian exports, seasonally adjusted"),
        msg("million USD"),
        msg("OECD"),
        msg("The seasons have been removed by the publisher."),
    ),
    "bali_arrivals_and_rupiah": Sample(
        msg("Bali arrivals and the rupiah"),
        msg("arrivals"),
        msg("BPS Provinsi Bali (arrivals); market quotes (exchange rate)"),
        msg("The rate, in rupiah per US dollar, is an unofficial monthly mean."),
        ("2010-01", "2019-12"),
    ),
    "australia_arrivals": Sample(
        msg("Arrivals in Australia by origin"),
        msg("arrivals"),
        msg(
            "Tourism Research Australia, as distributed with Hyndman and Athanasopoulos's textbook"
        ),
        msg("Quarterly, from four countries."),
        freq="Q",
    ),
}


def sample(name: str = DEFAULT_SAMPLE) -> pd.DataFrame:
    """A whole sample table: a regular `PeriodIndex` and one float column per series."""
    if name not in SAMPLES:
        raise InputError(
            "There is no sample {name!r}. Choose from: {samples}.", name=name, samples=list(SAMPLES)
        )
    table = pd.read_csv(SITE / "sample_data" / f"{name}.csv", index_col="date", dtype={"date": str})
    table.index = pd.period_range(
        table.index[0], table.index[-1], freq=SAMPLES[name].freq, name="date"
    )
    return table.astype(float)
