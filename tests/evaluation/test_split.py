import pandas as pd
import pytest

import forecasting as fc
from forecasting.evaluation.split import periods_held_out

MONTHS = pd.period_range("2009-01", "2019-12", freq="M")


@pytest.mark.parametrize(
    ("given", "count"),
    [
        *[(given, 12) for given in (12, " 12", "2019-01", "Jan 2019", "2019", 2019, "2019Q1")],
        *[(given, 26) for given in (0.2, "0,2", "20%", "20 %", "80/20", "80%:20%")],
        ("Agu 2019", 5),
        ("Tw III 2019", 6),
        (pd.Period("2018-07"), 18),
        ("0.1%", 1),
    ],
)
def test_a_split_is_a_count_a_share_or_a_date(given, count):
    assert periods_held_out(MONTHS, given) == count


@pytest.mark.parametrize("given", [0, -3, 1.5, "100%", "soon", "", None, True, "70/20", "2019-13"])
def test_anything_else_is_refused_with_examples(given):
    with pytest.raises(fc.InputError, match="such as 20%"):
        periods_held_out(MONTHS, given)


@pytest.mark.parametrize("given", ["2009-01", "2020-01"])
def test_a_date_must_leave_data_on_both_sides(given):
    with pytest.raises(fc.InputError, match="must start after 2009-01"):
        periods_held_out(MONTHS, given)
