"""Calls that leave nothing to the program, and so must give the released numbers for ever.

`numbers.json` holds what release 0.1.0 (commit 3aaeb88) gives for each. To pin another case, add it
here and run this file with that commit first on the path. Numbers already stored are kept:

    PYTHONPATH=<a checkout of 3aaeb88> python tests/release/cases.py
"""

import json
from collections.abc import Callable
from dataclasses import dataclass
from functools import partial
from pathlib import Path

import numpy as np

import forecasting as fc

NUMBERS = Path(__file__).with_name("numbers.json")

# The largest difference allowed, as a share of the largest number in a result. Each is 5 to 50
# times the most that results move with another BLAS kernel, with the lowest library versions, or
# with the data changed in its last bit.
EXACT = 1e-11
OPTIMISED = 1e-7
ETS = 2e-6  # its optimiser has no exact gradient
TWICE_OPTIMISED = 5e-5  # a network that learns from an optimiser's residuals
SVR = 1e-3  # libsvm stops at a tolerance of 1e-3
SVR_DRIVERS = 5e-3

PAPER = {"window": 59, "groups": [[1], [2, 3], [4, 5], [6, 7]]}
COVID = {"first": "2020-02", "last": "2023-03"}
AGUNG = {"first": "2017-10", "last": "2018-02"}
LAGS = {"lags": [1, 2, 12], "difference": "seasonal"}


@dataclass(frozen=True)
class Case:
    compute: Callable[[], dict]
    tolerance: float


def bali(first="2009", last="2018"):
    return fc.sample("bali_arrivals")["arrivals"].loc[first:last]


def with_gaps():
    y = bali().copy()
    y.iloc[[30, 31, 32, 77]] = np.nan
    return y


def japan():
    return fc.sample("australia_arrivals")["Japan"]


def rupiah():
    return fc.sample("bali_arrivals_and_rupiah")


def model(name, transform="none", **settings):
    return fc.model(name, transform=transform, **settings)


def ets(error="additive", trend="damped", seasonal="additive", **settings):
    return model("ets", error=error, trend=trend, seasonal=seasonal, **settings)


def theta(**settings):
    return model("theta", **{"theta": 2, "deseasonalise": True} | settings)


def sarima(order=(0, 1, 1), seasonal_order=(0, 1, 1), constant=False, **settings):
    return model(
        "sarima", order=order, seasonal_order=seasonal_order, constant=constant, **settings
    )


def tbats(**settings):
    form = {"periods": [12], "harmonics": [3], "trend": True, "damped": False, "arma": [0, 0]}
    return model("tbats", **form | {"box_cox": False} | settings)


def elm(**settings):
    return model("elm", **LAGS | {"nodes": 8, "ridge": 1.0, "networks": 5, "seed": 3} | settings)


def mlp(**settings):
    return model("mlp", **LAGS | {"nodes": 3, "decay": 3.0, "networks": 2, "seed": 3} | settings)


def svr(**settings):
    return model("svr", **LAGS | {"c": 2.0, "bandwidth": 4.0, "epsilon": 0.1} | settings)


def wfts(rule, intervals=60, universe=(-190_000, 110_000), **settings):
    weights = {"alpha": 0.9, "c": 1.1, "count_repeats": False} | settings
    return model(f"wfts-{rule}", intervals=intervals, universe=universe, **weights)


def ssa(name="ssa", **settings):
    return model(name, **PAPER | settings)


def svr_drivers(**settings):
    form = {"form": "levels", "seasons": True, "search": "quick", "folds": "time-ordered"}
    fixed = {"c": 4.0, "bandwidth": 1.0, "epsilon": 0.05}
    return model("svr-drivers", drivers=["idr_per_usd"], **form | fixed | settings)


def fit(spec, data=bali, tolerance=EXACT):
    def compute():
        fitted = spec().fit(data())
        return {"forecast": fitted.forecast(14), "fitted": fitted.fitted.iloc[-6:]}

    return Case(compute, tolerance)


def driven(scenario=None, **settings):
    def compute():
        table = rupiah().loc[:"2018"]
        future = rupiah().loc["2019":"2019", ["idr_per_usd"]] * scenario if scenario else None
        fitted = svr_drivers(**settings).fit(table["arrivals"], drivers=table, scenario=future)
        # Without a scenario, how the drivers are forecast is left to the program.
        ahead = {"forecast": fitted.forecast(12)} if scenario else {}
        return ahead | {"fitted": fitted.fitted.iloc[-6:]}

    return Case(compute, SVR_DRIVERS)


def decomposed(y, **settings):
    parts = fc.decompose(y(), **settings)
    series = parts.reconstruct([[1], [2, 3], [4, 6]])
    return {
        "singular values": parts.singular_values,
        "w-correlations": parts.w_correlation(6),
        **{f"group {name}": series[name].iloc[::10] for name in ("1", "2-3")},
        "last group": series.iloc[::10, 2],
    }


def compared(y, **plan):
    models = {"naive": model("snaive"), "paper": ssa(), "network": elm()}
    result = fc.compare(y(), models, **plan)
    scores = result.scores.loc[list(models)]
    return {
        **{name: scores[name] for name in ("mape", "rmse", "mae", "mase", "skill")},
        "by horizon": result.by_horizon[list(models)],
        "by origin": result.by_origin[list(models)],
    }


def combination(method, **settings):
    members = [model("snaive"), ssa(), elm(), elm(seed=4, transform="log"), ssa("ssa-vector")]
    return model("combination", members=members, method=method, **settings)


def treated(fill, *shocks):
    return ssa(treatment={"fill": fill, "shocks": list(shocks)})


_LEVELS = {"intervals": 20, "universe": (100_000, 700_000)}
_RULES = ("chen", "yu", "cheng", "lee")
_PLAIN_ETS = partial(ets, seasonal="none")
_PLAIN_THETA = partial(theta, deseasonalise=False)
_ARIMA = partial(sarima, (1, 1, 0), (0, 0, 0))

CASES = {
    "snaive": fit(lambda: model("snaive")),
    "snaive, quarterly": fit(lambda: model("snaive"), japan),
    "ets": fit(ets, tolerance=ETS),
    "ets, multiplicative": fit(
        lambda: ets("multiplicative", "additive", "multiplicative"), tolerance=ETS
    ),
    "ets, simple on logs": fit(lambda: _PLAIN_ETS(trend="none", transform="log"), tolerance=ETS),
    "theta": fit(theta, tolerance=OPTIMISED),
    "theta, plain on roots": fit(
        lambda: _PLAIN_THETA(theta=3, transform="sqrt"), tolerance=OPTIMISED
    ),
    "theta, quarterly": fit(theta, japan, OPTIMISED),
    "sarima, airline": fit(lambda: sarima(transform="log"), tolerance=OPTIMISED),
    "sarima, with drift": fit(lambda: sarima((1, 0, 0), (0, 1, 1), True), tolerance=OPTIMISED),
    "tbats": fit(tbats, tolerance=OPTIMISED),
    "tbats, Box-Cox and ARMA": fit(
        lambda: tbats(box_cox=True, power=0.5, damped=True, arma=[1, 0]), tolerance=OPTIMISED
    ),
    "elm": fit(elm),
    "elm, first differences of logs": fit(lambda: elm(difference="first", transform="log")),
    "elm, textbook": fit(lambda: elm(ridge=0, networks=1, difference="none")),
    "mlp": fit(mlp, tolerance=OPTIMISED),
    "svr": fit(svr, tolerance=SVR),
    **{f"wfts-{rule}": fit(partial(wfts, rule, **_LEVELS)) for rule in _RULES},
    "wfts-cheng, repeats counted": fit(
        lambda: wfts("cheng", **_LEVELS, alpha=0.5, count_repeats=True)
    ),
    "ssa": fit(ssa),
    "ssa, groups as text": fit(lambda: ssa(window=36, groups="1 | 2-3 | 4,6")),
    "ssa, on logs": fit(lambda: ssa(transform="log")),
    "ssa, on roots": fit(lambda: ssa(transform="sqrt")),
    "ssa, on logs with zeros": fit(lambda: ssa(transform="log"), lambda: bali("2012", "2024")),
    "ssa, quarterly": fit(lambda: ssa(window=24, groups="1-2 | 3-5"), japan),
    "ssa, joint": fit(lambda: ssa(joint=True)),
    "ssa, unmixed": fit(lambda: ssa(unmix=[4, 5, 6, 7])),
    "ssa, remainder": fit(lambda: ssa(remainder=wfts("lee"))),
    "ssa, partners": fit(
        lambda: ssa(partners=[_PLAIN_THETA(), elm(), model("snaive"), model("vector")]),
        tolerance=OPTIMISED,
    ),
    "ssa-vector": fit(lambda: ssa("ssa-vector")),
    "ssa-vector, joint": fit(lambda: ssa("ssa-vector", joint=True)),
    "ssa-elm": fit(lambda: ssa("ssa-elm", partner=elm())),
    "ssa-elm, settings passed on": fit(
        lambda: ssa("ssa-elm", **LAGS, nodes=6, ridge=0.5, networks=3, seed=1)
    ),
    "ssa-mlp": fit(lambda: ssa("ssa-mlp", groups="1 | 2-3", partner=mlp()), tolerance=OPTIMISED),
    "ssa-svr": fit(lambda: ssa("ssa-svr", partner=svr()), tolerance=SVR),
    "ssa-sarima": fit(lambda: ssa("ssa-sarima", partner=_ARIMA()), tolerance=OPTIMISED),
    "ssa-tbats": fit(lambda: ssa("ssa-tbats", groups="1-12", partner=tbats()), tolerance=OPTIMISED),
    "ssa-ets": fit(
        lambda: model("ssa-ets", "log", window=36, memory=0.0, partner=_PLAIN_ETS()), tolerance=ETS
    ),
    "sequential": fit(
        lambda: model("sequential", "log", window=48, memory=0.6, partner=_PLAIN_THETA()),
        tolerance=OPTIMISED,
    ),
    "sequential, exact partner": fit(
        lambda: model("sequential", window=24, memory=0.3, partner=elm(difference="first"))
    ),
    **{
        f"ssa-wfts-{rule}": fit(
            lambda rule=rule: model(
                f"ssa-wfts-{rule}", **PAPER, intervals=60, universe=(-190_000, 110_000)
            )
        )
        for rule in _RULES
    },
    "sarima-elm": fit(
        lambda: model("sarima-elm", base=_ARIMA(), partner=elm(), seasonal_index=True),
        tolerance=OPTIMISED,
    ),
    "sarima-mlp": fit(
        lambda: model("sarima-mlp", base=_ARIMA(), partner=mlp(), seasonal_index=True),
        tolerance=TWICE_OPTIMISED,
    ),
    "residual": fit(lambda: model("residual", base=ssa(), partner=elm(), seasonal_index=False)),
    "residual, seasonal index on logs": fit(
        lambda: model("residual", "log", base=ssa(), partner=elm(), seasonal_index=True)
    ),
    "combination, median": fit(lambda: combination("median")),
    "combination, trimmed": fit(lambda: combination("trimmed")),
    "combination, weighted": fit(lambda: combination("mean", weights=[5, 4, 3, 2, 1])),
    "svr-drivers": driven(),
    "svr-drivers, scenario": driven(scenario=1.1),
    "svr-drivers, changes": driven(scenario=0.9, form="changes"),
    "svr-drivers, the paper's": driven(1.0, seasons=False, search="paper", folds="shuffled"),
    "gaps, seasonal fill": fit(lambda: treated("seasonal"), with_gaps),
    "gaps, SSA fill": fit(lambda: treated("ssa"), with_gaps),
    "shock, bridged": fit(
        lambda: treated("seasonal", COVID | {"action": "bridge"}), lambda: bali("2009", "2024")
    ),
    "shock, bridged by SSA": fit(lambda: treated("ssa", AGUNG | {"action": "bridge"})),
    "shock, kept": fit(lambda: treated("seasonal", AGUNG | {"action": "keep"})),
    "shock, started after": fit(
        lambda: treated("seasonal", {"first": "2005-10", "last": "2006", "action": "start-after"}),
        lambda: bali("2000", "2018"),
    ),
    "decompose": Case(lambda: decomposed(bali, window=59), EXACT),
    "decompose, long and truncated": Case(
        lambda: decomposed(lambda: bali("1982", "2019"), window=228, components=8), EXACT
    ),
    "compare, one origin": Case(lambda: compared(lambda: bali("2009", "2019"), horizon=12), EXACT),
    "compare, three origins": Case(
        lambda: compared(lambda: bali("2009", "2019"), horizon=12, origins=3, step=6), EXACT
    ),
}


def numbers_of(name):
    return {
        label: np.asarray(values, dtype=float).ravel().tolist()
        for label, values in CASES[name].compute().items()
    }


if __name__ == "__main__":
    stored = json.loads(NUMBERS.read_text()) if NUMBERS.exists() else {}
    lines = (
        f" {json.dumps(name)}: {json.dumps(stored.get(name) or numbers_of(name), allow_nan=False)}"
        for name in CASES
    )
    NUMBERS.write_text("{\n" + ",\n".join(lines) + "\n}\n")
