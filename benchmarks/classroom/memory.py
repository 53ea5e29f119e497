"""Whether the server's memory levels off as visitors come and go."""

import time
from collections.abc import Sequence
from contextlib import ExitStack, closing

import numpy as np
import pandas as pd
import psutil

from benchmarks.classroom.client import Client
from benchmarks.classroom.visitor import UPLOADER, check, light_visit
from benchmarks.harness import Ratio
from tests.support.dashboard import Server, serve

_PRINTED_SIZES, _AT_ONCE = 10, 10
_SESSION_SECONDS = 5  # for which a closed session is kept, in place of the usual two minutes


def megabytes(server: Server) -> float:
    return psutil.Process(server.pid).memory_info().rss / 1e6


def large_file(number: int) -> bytes:
    """Return a CSV of two thousand monthly series, each 25 years long."""
    values = np.random.default_rng(number).integers(1000, 2000, (300, 2000))
    table = pd.DataFrame(values, pd.period_range("2000-01", periods=300, freq="M"))
    return table.add_prefix("Port ").to_csv(index_label="month").encode()


def sizes_after_visits(server: Server, visits: int) -> list[float]:
    """Return the memory after each of some whole visits, which come one after another."""
    sizes = []
    for number in range(1, visits + 1):
        list(light_visit(server, number))
        sizes.append(megabytes(server))
        if number % max(visits // _PRINTED_SIZES, 1) == 0:
            print(f"After {number} visits: {sizes[-1]:.0f} MB", flush=True)
    return sizes


def sizes_with_large_files(server: Server, rounds: int) -> list[float]:
    """Return the memory in each round, while ten new visitors each have a large file open."""
    sizes = []
    for turn in range(rounds):
        with ExitStack() as present:
            for number in range(turn * _AT_ONCE, (turn + 1) * _AT_ONCE):
                client, name = present.enter_context(closing(Client(server))), f"visitor{number:04}"
                client.open("Data")
                client.upload(UPLOADER, f"{name}.csv", large_file(number))
                check(name, client.text, client.errors)
            sizes.append(megabytes(server))
        print(f"In round {turn + 1} of large files: {sizes[-1]:.0f} MB", flush=True)
        time.sleep(_SESSION_SECONDS)
    return sizes


def _growth(job: str, sizes: Sequence[float]) -> Ratio:
    earlier = sizes[max(round(0.7 * len(sizes)), 1) - 1]
    return Ratio(job, sizes[-1], "70% of the way through", earlier, unit="MB")


def measure(visits: int, rounds: int) -> list[Ratio]:
    """Compare the memory at the end with that earlier on. A ratio near 1 means that it is level."""
    with serve(env={"STREAMLIT_SERVER_DISCONNECTED_SESSION_TTL": str(_SESSION_SECONDS)}) as server:
        return [
            _growth(f"Memory after {visits} visits", sizes_after_visits(server, visits)),
            _growth("Memory with large files", sizes_with_large_files(server, rounds)),
        ]
