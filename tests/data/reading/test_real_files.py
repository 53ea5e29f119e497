import csv
from pathlib import Path

import numpy as np
import pandas as pd
import pytest

import forecasting as fc
from forecasting.core.paths import SITE
from forecasting.data.reading import Source, read_sources
from forecasting.data.samples import SAMPLES
from forecasting.project.dataset import Dataset
from tests.support.paths import SHARED

REAL = SHARED / "real_files"
EXPECTED = REAL / "expected.csv"
CASES = Path(__file__).parent / "cases"
PANELS = [p for p in sorted(SHARED.glob("panels/*.csv")) if p.read_bytes().startswith(b"date,")]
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


def listed(path):
    rows = csv.DictReader(path.read_text(encoding="utf-8").splitlines()) if path.exists() else []
    return [pytest.param(path.parent, row, id=row["file"]) for row in rows]


@pytest.mark.parametrize(
    ("folder", "row"), [*listed(CASES / "expected.csv"), *listed(REAL / "expected_more.csv")]
)
def test_hard_files_need_no_overrides(folder, row):
    source = Source.of(folder / row["file"])
    if row.get("series") == "0":
        with pytest.raises(fc.InputError, match=row["or_say"]):
            read_sources([source])
        return
    reading = read_sources([source])
    table, warnings = reading.table, " ".join(map(str, reading.warnings))
    if row["file"] == "first_row_unreadable_month.csv":
        assert "row 2 (“Januari revisi”)" in warnings and str(table.index[0]) == "2021-02"
        return
    assert row["or_say"] in warnings if row.get("or_say") else not warnings
    assert table.shape[1] == int(row.get("series") or table.shape[1])
    assert not (row.get("no_name_has") and any(row["no_name_has"] in name for name in table))
    name = next(n for n in table if all(part in n for part in row["name_has"].split("|")))
    y = table[name].dropna()
    assert (str(y.index[0]), str(y.index[-1])) == (row["first"], row["last"])
    expected = [float(row[name]) for name in ("values", "first_value", "sum")]
    assert [len(y), y.iloc[0], y.sum()] == pytest.approx(expected, rel=1e-12)


@pytest.mark.skipif(not EXPECTED.exists(), reason="the agencies' files are absent")
def test_every_sum_of_the_exports_table_comes_to_its_own_grand_total():
    from python_calamine import CalamineWorkbook

    path = REAL / "bps_exports_by_country_and_port.xlsx"
    sheet = CalamineWorkbook.from_path(path).get_sheet_by_index(0, load_merged_cells=False)
    grand_total = sheet.to_python()[-1][-1]
    data = Dataset.of(fc.read_table(path), path.name)
    for level in ("Pelabuhan", "Kode HS", "Negara"):
        data = data.summed_over(level)
        assert data.table.sum().sum() == pytest.approx(grand_total, abs=1)


@pytest.mark.filterwarnings("ignore:No value for")
@pytest.mark.parametrize("path", PANELS, ids=lambda path: path.name)
def test_tidy_panels_keep_their_names_and_values(path):
    table, plain = fc.read_table(path), pd.read_csv(path, index_col=0)
    assert list(table) == list(plain) and not table.attrs.get("levels")
    np.testing.assert_allclose(table, plain.reindex(table.index.astype(str)), rtol=1e-15)
