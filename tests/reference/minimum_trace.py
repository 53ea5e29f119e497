"""Writes minimum_trace.json. Run it with the peers' Python, which has hierarchicalforecast."""

import json
from pathlib import Path

import numpy as np
from hierarchicalforecast.methods import BottomUp, MinTrace

TREE = {"T": ["A", "B"], "A": ["a1", "a2", "a3"], "B": ["b1", "b2"]}
CROSSED = {"T": ["A", "B"], "A": ["a1", "a2", "a3"], "B": ["b1", "b2", "b3"]}
CROSSED |= {number: [f"a{number}", f"b{number}"] for number in "123"}


def case(parts, periods, seed):
    def held(name):
        return [leaf for part in parts[name] for leaf in held(part)] if name in parts else [name]

    leaves, random = held("T"), np.random.default_rng(seed)
    names = [*parts, *leaves]
    summing = np.array([[leaf in held(name) for leaf in leaves] for name in names], dtype=float)
    shocks = random.normal(0.3, 1, (len(leaves), periods)) + random.normal(0, 1, periods)
    errors = (summing @ shocks + random.normal(0, 1, (len(names), periods))).round(2)
    levels = random.uniform(0, 3, (len(leaves), 4)) ** 3
    forecasts = (summing @ levels * random.uniform(0.4, 1.3, (len(names), 4))).round(2)
    given = {"S": summing, "y_hat": forecasts}
    past = {"y_insample": errors, "y_hat_insample": 0 * errors}
    results = {
        "bottom_up": BottomUp().fit_predict(**given),
        "min_trace": MinTrace("mint_shrink").fit_predict(**given, **past),
        "non_negative": MinTrace("mint_shrink", nonnegative=True).fit_predict(**given, **past),
    }
    inputs = {"parts": parts, "names": names, "errors": errors.tolist()}
    means = {name: result["mean"].tolist() for name, result in results.items()}
    return inputs | {"forecasts": forecasts.tolist()} | means


if __name__ == "__main__":
    cases = [case(TREE, 30, 1), case(CROSSED, 24, 2), case(CROSSED, 8, 3)]
    Path(__file__).with_suffix(".json").write_text(json.dumps(cases) + "\n")
