"""What an official adjustment costs: ``python -m benchmarks.speed_adjustments``."""

from functools import partial

from benchmarks.harness import Ratio, cpu_seconds, print_ratios
from forecasting.briefing.results import compute
from forecasting.core.parallel import one_core, quiet
from forecasting.project.dataset import Dataset
from forecasting.project.judgement.adjustment import Adjustment
from forecasting.project.judgement.editing import with_adjustment
from forecasting.project.project import Project
from tests.support.markets import markets, with_totals


def _ratios(count: int) -> list[Ratio]:
    names = [f"Gate {number}" for number in range(count)]
    table = with_totals(markets(names, 96, "M", seed=count), {"Total": names})
    project = Project.of(Dataset.of(table, "gates.csv"))
    plain, ratios = cpu_seconds(partial(compute, project)), []
    for label, start in (("ahead", table.index[-1] + 1), ("partly published", table.index[-2])):
        route = Adjustment(name="Route", kind="step", start=str(start), size=900, use="official")
        seconds = cpu_seconds(partial(compute, with_adjustment(project, names[0], route)))
        what = f"A route to one of {count} gates, {label}"
        ratios.append(Ratio(what, seconds, "the first forecast", plain, 0.5))
    return ratios


def measure() -> list[Ratio]:
    """Processor time for the total's results, with its markets, once the models are fitted."""
    with one_core(), quiet():
        _ratios(3)
        return [*_ratios(5), *_ratios(100)]


if __name__ == "__main__":
    print_ratios(measure())
