"""SVR with drivers: what it learns, where their future comes from, and what it never sees."""

import numpy as np
import pandas as pd
import pytest
from pydantic import TypeAdapter
from sklearn.svm import SVR

from forecasting.core.errors import InputError
from forecasting.evaluation.driver_scores import FORECAST, HINDSIGHT, try_drivers
from forecasting.evaluation.plan import Plan
from forecasting.models.base import AnySpec
from forecasting.models.drivers.svr import DriverSvr
from forecasting.models.drivers.tuning import GRIDS, Machine, Setting, sensitivity

pytestmark = pytest.mark.filterwarnings("error")
SPEC = DriverSvr(drivers=("price",))


@pytest.fixture
def table():
    random = np.random.default_rng(0)
    index = pd.period_range("2010-01", periods=84, freq="M")
    price = random.uniform(1, 3, 84)
    visits = 300 / price + 10 * np.sin(np.arange(84) * np.pi / 6) + random.normal(size=84)
    return pd.DataFrame(
        {"visits": visits, "price": price, "crisis": index.year == 2012}, index, dtype=float
    )


def test_the_machine_is_libsvm_on_data_scaled_from_zero_to_one(table):
    x, y = table[["price"]].to_numpy(), table["visits"].to_numpy()
    unit_x, unit_y = ((v - v.min()) / np.ptp(v) for v in (x, y))
    plain = SVR(C=34, gamma=1 / 1.6, epsilon=0.05).fit(unit_x, unit_y)
    machine = Machine(x, y, Setting(34, 1.6, 0.05))
    np.testing.assert_allclose(
        machine.predict(x), y.min() + np.ptp(y) * plain.predict(unit_x), 5e-3
    )
    assert machine.support_share == pytest.approx(100 * len(plain.support_) / 84, abs=2)


def test_hindsight_is_scored_apart_from_the_true_forecast(table):
    scores = try_drivers(SPEC, Plan.at_end(table["visits"], 12, drivers=table)).scores
    assert list(scores[FORECAST]) == ["MAPE", "NMSE", "Z", "R"]
    assert scores[HINDSIGHT]["MAPE"] < 4 and scores[HINDSIGHT]["Z"] == 100
    assert scores[FORECAST]["MAPE"] > 15  # the price is unforecastable noise


def test_no_hindsight_score_is_claimed_without_every_actual_driver(table):
    table.iloc[-3, 1] = np.nan
    assert (
        HINDSIGHT not in try_drivers(SPEC, Plan.at_end(table["visits"], 12, drivers=table)).scores
    )


@pytest.mark.parametrize("form", ["levels", "changes"])
def test_later_driver_values_change_no_forecast(table, form):
    table.iloc[70:72, 1] = np.nan  # a gap at the origin invites filling from the future
    changed, y, spec = table.copy(), table["visits"][:72], SPEC.but(form=form)
    changed.iloc[72:] *= 50
    first, second = (spec.fit(y, data) for data in (table, changed))
    np.testing.assert_array_equal(first.forecast(12), second.forecast(12))
    assert "price has no values for 2015-11 to 2015-12" in " ".join(first.notes)


def test_a_scenario_is_used_where_given_and_forecasts_elsewhere(table):
    y = table["visits"]
    scenario = pd.DataFrame({"price": [1.2, np.nan, 2.8]}, y.index[-3:] + 3)
    plain, fitted = SPEC.fit(y, table), SPEC.fit(y, table, scenario)
    forecast, usual = fitted.forecast(5).to_numpy(), plain.forecast(5).to_numpy()
    np.testing.assert_allclose(forecast[[0, 2]], [250, 300 / 2.8 + 8.7], rtol=0.06)
    np.testing.assert_allclose(forecast[[1, 3, 4]], usual[[1, 3, 4]])
    assert "values given for 2017-01, 2017-03" in fitted.notes[-1]
    assert "forecast from its past" in plain.notes[-1]
    assert not fitted.warnings
    assert "outside the range" in SPEC.fit(y, table, scenario * 3).warnings[0]


def test_a_switch_is_held_at_its_last_value(table):
    paths = SPEC.but(drivers="crisis").fit(table["visits"][:30], table).result.detail.paths
    assert paths.future(3)["crisis"].tolist() == [1, 1, 1]


def test_changes_carry_growth_and_seasons_beyond_the_training_range(table):
    steps = np.arange(84)
    y = pd.Series(100 * 1.01**steps * (2 + np.sin(steps * np.pi / 6)), table.index)
    fitted = SPEC.but(form="changes").fit(y[:54], table)
    np.testing.assert_allclose(fitted.forecast(30), y[54:], rtol=1e-6)
    assert fitted.fitted[:12].isna().all() and fitted.fitted[12:54].notna().all()


def test_folds_and_grids(table):
    ordered, shuffled = (
        SPEC.but(folds=folds).fit(table["visits"], table).result.detail
        for folds in ("time-ordered", "shuffled")
    )
    assert [learn.max() < check.min() for learn, check in ordered.problem.folds()] == [True] * 5
    assert not any(learn.max() < check.min() for learn, check in shuffled.problem.folds())
    surface, best = ordered.tuning.surface, ordered.tuning.best
    assert surface.loc[best.c, best.bandwidth] == surface.min(axis=None)
    assert [len(axis) for axis in GRIDS["paper"]] == [100, 20, 17]


def test_fixed_settings_are_kept_and_progress_is_counted(table):
    spec, steps = SPEC.but(c=34, search="paper"), []
    spec.tune_ahead(table["visits"], table, lambda: steps.append(1))
    assert len(steps) == spec.grid.steps
    fitted = spec.fit(table["visits"], table)
    assert fitted.chosen["c"] == 34 and fitted.result.detail.tuning.surface.shape == (1, 20)


def test_sensitivity_shows_under_and_overfitting(table):
    study = SPEC.fit(table["visits"], table).result.detail
    widths, tubes = (
        sensitivity(study.problem, study.tuning.best, n) for n in ("bandwidth", "epsilon")
    )
    narrow, best = widths.iloc[0], widths.loc[study.tuning.best.bandwidth]
    assert narrow.validation_nmse > 10 * max(best.validation_nmse, narrow.training_nmse)
    assert widths.iloc[-1].training_nmse > 10 * best.training_nmse
    assert tubes.support_share.iloc[0] > 80 > 20 > tubes.support_share.iloc[-1]


def test_awkward_series(table):
    y = table["visits"]
    np.testing.assert_allclose(SPEC.fit(0 * y + 5, table).forecast(3), 5)
    assert SPEC.fit(y - 500, table).forecast(3).between(-450, -150).all()
    assert "never varies" in SPEC.fit(y, table.assign(price=2.0)).warnings[0]
    late = SPEC.fit(y, table.loc["2013":])
    assert late.fitted[:36].isna().all() and "learnt from 2013-01" in late.notes[-1]
    yearly = table[:20].set_axis(pd.period_range("1967", periods=20, freq="Y"))
    assert SPEC.fit(yearly["visits"], yearly).forecast(3).between(90, 310).all()


def test_bad_input_is_explained(table):
    y = table["visits"]
    for spec, arguments, reason in [
        (DriverSvr(), (y, table), "at least one driver"),
        (SPEC, (y,), "no driver column 'price'"),
        (SPEC, (y[:8], table), "at least 12 periods"),
        (SPEC, (y, table.assign(price=np.nan)), "has 0 values"),
        (SPEC, (y, table.assign(price="high")), "text in the drivers"),
        (SPEC, (y, table, table.assign(price=np.inf)), "infinite value in the scenario"),
    ]:
        with pytest.raises(InputError, match=reason):
            spec.fit(*arguments)


def test_the_specification_is_saved_and_loaded():
    saved = TypeAdapter(AnySpec)
    assert saved.validate_json(saved.dump_json(DriverSvr(drivers="price"))) == SPEC
