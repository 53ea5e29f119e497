"""The five papers, a cache of their results, and one table of their scores."""

import math
from collections.abc import Callable, Iterator
from threading import Condition

import pandas as pd
from cachetools import LRUCache, cached

from forecasting.core.errors import message_of
from forecasting.papers import sarima_networks, ssa_elm, ssa_wfts, svr
from forecasting.papers.paper import OnProgress, PaperOptions
from forecasting.papers.results import Replication
from forecasting.papers.ssa_tbats import paper as ssa_tbats
from forecasting.project.dataset import Dataset

# The keys are in links and in the output of `eigencast papers`: never rename one.
PAPERS = {
    "ssa-wfts": ssa_wfts.PAPER,
    "ssa-elm": ssa_elm.PAPER,
    "ssa-tbats": ssa_tbats.PAPER,
    "sarima-elm": sarima_networks.PAPER,
    "svr": svr.PAPER,
}
COLUMNS = ["paper", "model", "protocol", "published", "reproduced"]
_USUAL = PaperOptions()
_Row = tuple[str, str, str, float, float]


@cached(
    LRUCache(60), key=lambda key, options=_USUAL, report=None: (key, options), condition=Condition()
)
def outcome(
    key: str, options: PaperOptions = _USUAL, report: OnProgress = lambda *_: None
) -> Replication:
    """Repeat one paper. The result is cached."""
    return PAPERS[key].run(options, report)


def is_known(key: str, options: PaperOptions) -> bool:
    return (key, options) in outcome.cache


def papers_table(
    nationalities: pd.DataFrame | None = None, progress: Callable[[str], object] = lambda _: None
) -> pd.DataFrame:
    """Return every MAPE, published and ours, with NaN where there is none.

    Rows may be compared only within one paper and protocol. `progress` is told which paper is
    running, how its data differs, what was found, and of any failure. All of it is in English.
    """
    data = None if nationalities is None else Dataset.of(nationalities, "Nationalities")
    sarima_networks.prepared(data)  # refuse an unusable file before any long work
    rows: list[_Row] = []
    for key, paper in PAPERS.items():
        progress(f"{paper.label}...")
        for options in _variants(key, data):
            rows += _rows(key, options, progress)
    return pd.DataFrame(rows, columns=COLUMNS).round({"published": 6})


def _variants(key: str, nationalities: Dataset | None) -> list[PaperOptions]:
    if key == "ssa-tbats":
        others = (horizon for horizon in ssa_tbats.TABLE_2 if horizon != _USUAL.horizon)
        return [_USUAL, *(PaperOptions(horizon=horizon, grid="none") for horizon in others)]
    return [PaperOptions(nationalities) if key == "sarima-elm" else _USUAL]


def _rows(key: str, options: PaperOptions, progress: Callable[[str], object]) -> Iterator[_Row]:
    try:
        result = outcome(key, options)
    except Exception as error:
        progress(f"  Failed. {message_of(error)}")
        yield key, str(PAPERS[key].label), "Failed", math.nan, math.nan
        return
    if result.findings:
        for sentence in (result.data, *result.findings):
            progress(f"  {sentence}")
    for protocol in result.protocols:
        for score in protocol.scores:
            if score.failure:
                progress(f"  {score.model} failed. {score.failure}")
            if score.warning:
                progress(f"  {score.model} ({protocol.name}): {score.warning}")
            yield key, str(score.model), str(protocol.name), score.published, score.reproduced
