"""Whether the server's memory levels off, and whether it is given back when visitors leave."""

import time
from contextlib import ExitStack, closing

import numpy as np
import pandas as pd
import psutil

from benchmarks.classroom.client import Client
from benchmarks.classroom.visitor import light_visit
from benchmarks.harness import Ratio
from tests.support.dashboard import Server, serve

_SAMPLES, _LARGE_FILES, _FILLING = 10, 10, 18
_SOON = {"STREAMLIT_SERVER_DISCONNECTED_SESSION_TTL": "5"}  # not the usual two minutes
_DEPARTED = 40  # seconds: those five, and two of the server's looks


def megabytes(server: Server) -> float:
    return psutil.Process(server.pid).memory_info().rss / 1e6


def large_file(number: int) -> bytes:
    """Two thousand series of 25 years."""
    values = np.random.default_rng(number).integers(1000, 2000, (300, 2000))
    table = pd.DataFrame(values, pd.period_range("2000-01", periods=300, freq="M"))
    return table.add_prefix("Port ").to_csv(index_label="month").encode()


def taken_and_kept(server: Server) -> tuple[float, float]:
    """What visitors with large files add while they are there, and what is left of it after."""

    def stay(numbers: range) -> tuple[float, float]:
        with ExitStack() as present:
            for number in numbers:
                client = present.enter_context(closing(Client(server)))
                client.open("Data")
                client.upload("data:files:0", "ports.csv", large_file(number))
            during = megabytes(server)
        time.sleep(_DEPARTED)
        return during, megabytes(server)

    before = stay(range(_FILLING))[1]  # these fill the caches that hold whole tables
    during, after = stay(range(_FILLING, _FILLING + _LARGE_FILES))
    return during - before, after - before


def measure(visits: int) -> list[Ratio]:
    """Visitors come one after another, with no pause, each with a file of their own."""
    sizes = {}
    with serve(env=_SOON) as server:
        for number in range(1, visits + 1):
            list(light_visit(server, number))
            if number % max(visits // _SAMPLES, 1) == 0:
                sizes[number] = megabytes(server)
                print(f"After {number} visits: {sizes[number]:.0f} MB", flush=True)
        taken, kept = taken_and_kept(server)
    *_, earlier, _, _, last = sizes.values()
    return [
        Ratio("Memory at the end", last, "after 70% of the visits", earlier, 1.05, "MB"),
        Ratio("Kept once ten visitors have left", kept, "taken while there", taken, 0.25, "MB"),
    ]
