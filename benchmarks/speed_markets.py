"""`forecast_many` against statsforecast with hierarchicalforecast, and on ten times the series."""

import os
import subprocess
import sys
import tempfile
from pathlib import Path

import forecasting as fc
from benchmarks.harness import ONE_CORE, ROOT, Ratio, cpu_seconds, peer_python, print_ratios
from benchmarks.markets_data import tourism_large
from tests.support.markets import markets, with_totals

_PEER = """
import sys, time, warnings
import pandas as pd
from hierarchicalforecast.core import HierarchicalReconciliation
from hierarchicalforecast.methods import MinTrace
from hierarchicalforecast.utils import aggregate
from statsforecast import StatsForecast
from statsforecast.models import AutoETS

warnings.simplefilter("ignore")
long = pd.read_csv(sys.argv[1], parse_dates=["date"]).melt("date", var_name="name", value_name="y")
name = long.pop("name").str
long = long.rename(columns={"date": "ds"}).assign(
    all="all", state=name[:1], zone=name[:2], region=name[:3], purpose=name[3:]
)
places = [["all", "state", "zone", "region"][:depth] for depth in range(1, 5)]

def run(rows):
    table, summing, tags = aggregate(rows, places + [each + ["purpose"] for each in places])
    models = StatsForecast([AutoETS(season_length=12)], freq="MS", n_jobs=1)
    base = models.forecast(df=table, h=12, fitted=True, level=[80, 95])
    return HierarchicalReconciliation([MinTrace("mint_shrink")]).reconcile(
        Y_hat_df=base, Y_df=models.forecast_fitted_values(), S_df=summing, tags=tags, level=[80, 95]
    )

run(long[(long.region == "AAA") & (long.ds.dt.year > 2012)])
start = time.process_time()
assert run(long).unique_id.nunique() == 555
print(time.process_time() - start)
"""
_GROUPS, _IN_A_GROUP, _MONTHS = 20, 9, 60


def _warm_up() -> None:
    fc.forecast_many(markets(["a", "b"], _MONTHS, "M", seed=1), total="Total")


def _tourism_large() -> None:
    table, parts, _ = tourism_large()
    _warm_up()
    print(cpu_seconds(lambda: fc.forecast_many(table, parts=parts, jobs=1)))


def _made_up(groups: int) -> None:
    """Prints the processor time, and the megabytes by which the peak memory grew."""
    import resource

    parts = {f"g{g}": [f"s{g}x{i}" for i in range(_IN_A_GROUP)] for g in range(groups)}
    table = markets([name for names in parts.values() for name in names], _MONTHS, "M")
    table = with_totals(table, parts | {"Total": list(parts)})
    _warm_up()
    before = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss
    found = []
    seconds = cpu_seconds(lambda: found.extend(fc.forecast_many(table, jobs=1).attrs["parts"]))
    assert len(found) == groups + 1
    print(seconds, (resource.getrusage(resource.RUSAGE_SELF).ru_maxrss - before) / 1024)


def _printed(*command: str) -> list[float]:
    output = subprocess.check_output(command, cwd=ROOT, env=os.environ | ONE_CORE, text=True)
    return [float(word) for word in output.splitlines()[-1].split()]


def _ours(call: str) -> list[float]:
    program = f"import benchmarks.speed_markets as it; it.{call}"
    return _printed(sys.executable, "-W", "ignore", "-c", program)


def measure() -> list[Ratio]:
    """Processor time on one core, with ranges, once the libraries have loaded."""
    with tempfile.TemporaryDirectory() as folder:
        tourism_large()[0].to_csv(path := Path(folder) / "large.csv")
        [peer] = _printed(peer_python(), "-c", _PEER, str(path))
    [ours] = _ours("_tourism_large()")
    few, many = (_ours(f"_made_up({groups})") for groups in (_GROUPS, 10 * _GROUPS))
    count = _GROUPS * (_IN_A_GROUP + 1)
    job, base = f"`forecast_many`, {10 * count + 1:,} series", f"{count + 1} series"
    return [
        Ratio("`forecast_many`, TourismLarge", ours, "AutoETS and MinTrace", peer, 1),
        Ratio(f"{job}: time", many[0], base, few[0], 12),
        Ratio(f"{job}: added memory", many[1], base, few[1], 12, "MB"),
    ]


if __name__ == "__main__":
    print_ratios(measure())
