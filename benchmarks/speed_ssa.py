"""Long series: decompose at window N/2, rebuild 50 components and take their w-correlations.

Each job runs in a fresh process on one core, and is timed in processor seconds after a warm-up.
"""

import os
import subprocess
import sys
from functools import partial

import numpy as np

from benchmarks.harness import ONE_CORE, ROOT, Ratio, cpu_seconds, peer_python, print_ratios
from forecasting.core.parallel import one_core
from forecasting.ssa.trajectory import leading_triples, prefers_lanczos

SHORT, LONG = 3_650, 36_500
# Length, window and components, on either side of the point where the solver changes.
CROSSOVER = [(500, 250, 50), (1000, 500, 50), (3650, 100, 50), (3650, 240, 50), (400, 200, 1)]

_OURS = """
import pandas as pd
import forecasting as fc
def job(values):
    y = pd.Series(values, pd.period_range("1920-01-01", periods=len(values), freq="D"))
    ssa = fc.decompose(y, len(y) // 2, 50)
    ssa.reconstruct([[number] for number in range(1, 51)])
    return ssa.w_correlation(50)
"""
# ssalib's wcorr rebuilds the 50 components itself, so they are not asked for a second time.
_SSALIB = """
from ssalib import SingularSpectrumAnalysis
def job(values):
    ssa = SingularSpectrumAnalysis(values, len(values) // 2, svd_solver="{}", standardize=False)
    ssa.decompose({})
    return ssa.wcorr(50)
"""
_TIMER = """
import resource, sys, time
import numpy as np
values = np.frombuffer(sys.stdin.buffer.read()).copy()
job(values[:800])
times = []
for _ in range(int(sys.argv[1])):
    start = time.process_time()
    job(values)
    times.append(time.process_time() - start)
if sys.platform == "linux":  # where ru_maxrss would start at the parent process's peak
    peak = 1024 * int(open("/proc/self/status").read().split("VmHWM:")[1].split()[0])
else:
    peak = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss
print(min(times), peak / 1e6)
"""


def daily(length: int) -> np.ndarray:
    """A trend, a weekly and a yearly cycle, and noise, which is what makes Lanczos work hard."""
    t = np.arange(length)
    cycles = 10 * np.sin(2 * np.pi * t / 7) + 5 * np.sin(2 * np.pi * t / 365.25)
    return 100 + 20 * t / length + cycles + np.random.default_rng(0).normal(size=length)


def _run(python: str, job: str, length: int, repeats: int) -> tuple[float, float]:
    """The best time in seconds, and the whole process's peak memory in MB."""
    done = subprocess.run(
        [python, "-c", job + _TIMER, str(repeats)],
        input=daily(length).tobytes(),
        stdout=subprocess.PIPE,
        env=os.environ | ONE_CORE,
        cwd=ROOT,
        check=True,
    )
    seconds, megabytes = map(float, done.stdout.split())
    return seconds, megabytes


def _crossover(length: int, window: int, count: int) -> Ratio:
    values, lanczos = daily(length), prefers_lanczos(length, window, count)
    with one_core():
        chosen, other = (
            min(cpu_seconds(partial(leading_triples, values, window, count, way)) for _ in range(3))
            for way in (lanczos, not lanczos)
        )
    names = ("Lanczos", "full SVD") if lanczos else ("full SVD", "Lanczos")
    job = f"SSA solver, {count} of window {window} on {length:,} points: {names[0]}"
    return Ratio(job, chosen, names[1], other)


def measure() -> list[Ratio]:
    short, _ = _run(sys.executable, _OURS, SHORT, 7)
    long, megabytes = _run(sys.executable, _OURS, LONG, 3)
    usual, _ = _run(peer_python(), _SSALIB.format("numpy_standard", ""), SHORT, 1)
    truncated, _ = _run(peer_python(), _SSALIB.format("sklearn_randomized", 50), SHORT, 1)
    job = f"SSA of {SHORT:,} points"
    return [
        Ratio(job, short, "ssalib", usual, 1 / 30),
        Ratio(job, short, "ssalib with its randomised solver", truncated),
        Ratio(f"SSA of {LONG:,} points", long, f"ours on {SHORT:,}", short, 20),
        Ratio(f"Peak memory, SSA of {LONG:,} points", megabytes, "the budget", 500, 1, "MB"),
        *(_crossover(*case) for case in CROSSOVER),
    ]


if __name__ == "__main__":
    print_ratios(measure())
