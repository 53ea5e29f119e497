"""A study's Word file against the fits that it reports, on one core. Its figures count apart."""

import time
from collections.abc import Iterator
from typing import Any
from unittest.mock import patch

import pandas as pd

import forecasting as fc
from benchmarks.harness import Ratio, cpu_seconds, print_ratios
from forecasting import presets
from forecasting.core.parallel import one_core
from forecasting.models.base import Spec
from forecasting.reports.pictures import picture
from forecasting.reports.study import study_document
from forecasting.studies.analysis import Analysis
from forecasting.studies.experiment import Experiment

_TEST = 12


def _ratio(job: str, y: pd.Series, spec: Spec) -> Ratio:
    experiment = Experiment.of(y, {job: spec}, _TEST, _TEST, "arrivals")
    analysis = Analysis(experiment, "Bali")
    fits = cpu_seconds(lambda: (experiment.fitted, experiment.one_step, experiment.future))
    drawn: list[float] = []

    def timed_picture(*arguments: Any, **options: Any) -> bytes:
        start = time.process_time()
        content = picture(*arguments, **options)
        drawn.append(time.process_time() - start)
        return content

    with patch("forecasting.reports.docx.writer.picture", timed_picture):
        rest = cpu_seconds(lambda: study_document(analysis)) - sum(drawn)
    job = f"Study of {job}, {len(y)} months, less {sum(drawn):.1f} s of figures"
    return Ratio(job, fits + rest, "its fits", fits, 3)


def measure() -> Iterator[Ratio]:
    """Processor time once the libraries have loaded. No fit is cached, since each span is new."""
    bali = fc.sample("bali_arrivals")["arrivals"]
    paper = bali.loc["2009":"2019"]
    specs: dict[str, Spec] = {"SSA-WFTS": presets.ssa_wfts(paper.iloc[:-_TEST], "chen")}
    specs |= {name: fc.model(name) for name in ("auto", "ssa-elm", "sarima", "tbats")}
    with one_core():
        for job, spec in specs.items():
            _ratio(job, bali.loc["2008":"2018"], spec)
            yield _ratio(job, paper, spec)
        yield _ratio("auto", bali, specs["auto"])


if __name__ == "__main__":
    print_ratios(measure())
