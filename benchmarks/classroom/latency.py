"""How long an answer takes in a class, beside a lone visitor on the same server."""

import itertools
import time
from collections.abc import Callable, Iterator
from concurrent.futures import ThreadPoolExecutor
from functools import partial

import numpy as np
import pandas as pd
import psutil

from benchmarks.classroom.visitor import Timed, browser_visit, light_visit
from benchmarks.harness import Ratio
from tests.support.dashboard import chromium, serve

_PACE = (5, 15)  # seconds from one of a visitor's actions to their next
_WARM_UPS, _LONE_VISITS = 2, 4
_ACTIONS = 13  # in one visit


def actions_of_seat(visit: Callable[[int], Iterator[Timed]], seat: int) -> Iterator[Timed]:
    """Return one seat's endless actions. After each visit, another starts with another file."""
    actions = itertools.chain.from_iterable(map(visit, itertools.count(100 * (seat + 1))))
    for _ in range(seat % _ACTIONS):  # so that the class is at all stages of a visit
        next(actions)
    return actions


def attend(actions: Iterator[Timed], seat: int, stop: float) -> list[Timed]:
    """Take `actions` at a human pace until the clock reaches `stop`, and return their times."""
    random, answers = np.random.default_rng(seat), []
    due = time.monotonic() + random.uniform(0, np.mean(_PACE))
    while due < stop:
        time.sleep(max(0, due - time.monotonic()))
        due = time.monotonic() + random.uniform(*_PACE)
        answers.append(next(actions))
    return answers


def measure(visitors: int, seconds: float) -> list[Ratio]:
    """Run a class for `seconds`. One of its `visitors` has a browser, and the rest have none."""
    with serve() as server, chromium() as browser, ThreadPoolExecutor(visitors) as pool:
        light, process = partial(light_visit, server), psutil.Process(server.pid)
        visits = [[*light(number)] for number in range(_WARM_UPS + _LONE_VISITS)][_WARM_UPS:]
        page = browser.new_page(viewport={"width": 1366, "height": 768})
        page.set_default_timeout(120_000)
        seats = {seat: actions_of_seat(light, seat) for seat in range(1, visitors)}
        stop, used = time.monotonic() + seconds, sum(process.cpu_times()[:2])
        coming = [pool.submit(attend, actions, seat, stop) for seat, actions in seats.items()]
        seen = attend(actions_of_seat(partial(browser_visit, page, server), 0), 0, stop)
        answers = [answer for each in coming for answer in each.result()]
        busy = (sum(process.cpu_times()[:2]) - used) / seconds
    lone, crowd, real = (
        pd.DataFrame(each, columns=["action", "seconds"]).set_index("action")["seconds"]
        for each in ([*itertools.chain(*visits)], answers, seen)
    )
    columns = {"Alone": lone, "In the class": crowd, "In its browser": real}
    medians = {name: each.groupby(level=0, sort=False).median() for name, each in columns.items()}
    print(pd.DataFrame(medians).loc[lone.index.unique()].round(2).to_string())
    print(
        f"{len(crowd) + len(real):,} actions, none with an error or another's data. The slowest "
        f"took {max(crowd.max(), real.max()):.1f} s. The server used {busy:.0%} of one core."
    )
    return [
        Ratio(f"{visitors} visitors, {name}", crowd.quantile(q), "one", lone.quantile(q))
        for name, q in (("median answer", 0.5), ("95th percentile", 0.95))
    ]
