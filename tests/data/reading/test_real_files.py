import csv

import pytest

import forecasting as fc
from forecasting.core.paths import SITE
from forecasting.data.samples import SAMPLES
from tests.support.paths import SHARED

REAL = SHARED / "real_files"
EXPECTED = REAL / "expected.csv"
ROWS = list(csv.DictReader(EXPECTED.read_text().splitlines())) if EXPECTED.exists() else []


@pytest.mark.parametrize("row", ROWS, ids=lambda row: row["file"])
def test_real_files_need_no_overrides(row):
    table = fc.read_table(REAL / row["file"])
    assert row["series"] in table or table.shape[1] == 1
    y = table.get(row["series"], table.iloc[:, 0]).dropna()
    assert (str(y.index[0]), str(y.index[-1])) == (row["first"], row["last"])
    expected = [float(row[name]) for name in ("values", "first_value", "last_value", "sum")]
    assert [len(y), y.iloc[0], y.iloc[-1], y.sum()] == pytest.approx(expected, rel=1e-12)


@pytest.mark.parametrize("name", SAMPLES)
def test_the_samples_read_as_they_load(name):
    assert fc.read_table(SITE / "sample_data" / f"{name}.csv").equals(fc.sample(name))
