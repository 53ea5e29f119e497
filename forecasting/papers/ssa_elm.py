"""SSA with an extreme learning machine for each component, on visits to Indonesia."""

import pandas as pd

from forecasting import presets
from forecasting.core.messages import Text, joined, msg
from forecasting.data.samples import sample
from forecasting.evaluation.metrics import mape, mape_band
from forecasting.models.base import Spec
from forecasting.models.hybrids.recurrence import Recurrence
from forecasting.models.learners.elm import Elm
from forecasting.papers.held_out import forecast_held_out, set_up
from forecasting.papers.paper import OnProgress, Paper, PaperOptions, Procedure, Translate
from forecasting.papers.results import (
    NAIVE,
    PaperScore,
    Replication,
    ScoreKind,
    ScoringProtocol,
)
from forecasting.papers.verdicts import PaperVerdict
from forecasting.project.project import Project
from forecasting.studies import sources
from forecasting.studies.working import WorkingTable

HYBRID, SSA, ELM = "SSA-ELM", "SSA", "ELM"
TEXTBOOK_HYBRID, TEXTBOOK = msg("SSA-ELM, textbook ELMs"), msg("Textbook ELM")
PUBLISHED: dict[Text, float] = {HYBRID: 4.91, ELM: 9.07, SSA: 28.00}
# The figures of the paper's Table 4.1, January to August 2018.
PRINTED = pd.DataFrame(
    [
        (1100677, 1215770.91, 925266.00, 1141727.56),
        (1201001, 1218719.07, 929846.08, 1057204.11),
        (1363339, 1277141.99, 935022.03, 1093649.66),
        (1300277, 1322031.55, 941383.50, 1205315.22),
        (1242588, 1321390.12, 944461.27, 1182573.77),
        (1318094, 1347513.63, 948271.13, 1178043.33),
        (1540549, 1424376.79, 954890.47, 1404689.88),
        (1510764, 1461883.81, 960299.96, 1427398.44),
    ],
    columns=["Actual", HYBRID, SSA, ELM],
)
_SEEDS = 10


def split() -> tuple[pd.Series, pd.Series]:
    y = sample("indonesia_arrivals").iloc[:, 0]
    return y.loc["2008":"2017"], y.loc["2018-01":"2018-08"]


def specs(train: pd.Series) -> dict[Text, Spec]:
    return {
        HYBRID: presets.first_ten(train, Elm()),
        ELM: Elm(),
        SSA: presets.first_ten(train, Recurrence()),
        TEXTBOOK_HYBRID: presets.first_ten(train, presets.TEXTBOOK_ELM),
        TEXTBOOK: presets.TEXTBOOK_ELM,
    }


def run(_: PaperOptions, report: OnProgress) -> Replication:
    train, test = split()
    models = specs(train)
    held_out = forecast_held_out(models, train, test, report)
    printed = ScoringProtocol(
        msg("The paper's printed forecasts, scored again"),
        msg(
            "Our MAPE of the forecasts and actuals in its Table 4.1. This checks the arithmetic "
            "only."
        ),
        tuple(PaperScore(n, mape(PRINTED["Actual"], PRINTED[n]), p) for n, p in PUBLISHED.items()),
        ScoreKind.CHECK,
    )
    ours = ScoringProtocol(
        msg("True 8-step forecast, as in the paper, trained from 2008"),
        msg(
            "January to August 2018, from December 2017. The paper gives no lags or node counts, "
            "so ours are chosen inside the training span. A textbook ELM is one unregularised "
            "network."
        ),
        tuple(held_out.score(n, PUBLISHED.get(n, float("nan"))) for n in (*models, NAIVE)),
        kind=ScoreKind.TRUE,
    )
    by_seed = _seed_scores(train, test, report)
    draws = by_seed.frame[TEXTBOOK_HYBRID]
    quality = msg("On the paper's scale that is {quality}.", quality=mape_band(ours[HYBRID]))
    verdict = PaperVerdict(
        msg("Indonesia, eight months of 2018"),
        ours.head_to_head(HYBRID, ELM, SSA),
        ours.head_to_head(HYBRID, NAIVE),
    )
    findings = (
        joined(
            [
                ours.head_to_head(HYBRID, ELM).sentence,
                ours.head_to_head(HYBRID, SSA).sentence,
                msg("Eight months are too few to be sure of the order."),
            ]
        ),
        joined([verdict.naive.sentence, quality]),
        msg(
            "With textbook ELMs, SSA-ELM scores from {low:.1f}% to {high:.1f}% over {seeds} "
            "random seeds, so one published run says little.",
            low=draws.min(),
            high=draws.max(),
            seeds=_SEEDS,
        ),
    )
    return Replication(
        findings,
        msg(
            "The paper trains from 1980, and our series starts in 2008, so the window is 60 where "
            "it has 264 and the scores cannot be expected to match. Our 2018 is a later revision."
        ),
        (printed, ours),
        pd.concat([train, test]),
        msg("visits"),
        held_out.paths(HYBRID, ELM, SSA, NAIVE),
        tables=(by_seed,),
        verdict=verdict,
    )


def _seed_scores(train: pd.Series, test: pd.Series, report: OnProgress) -> WorkingTable:
    """Score the textbook models with ten seeds, since an ELM's hidden layer is random."""
    rows = {}
    for seed in range(_SEEDS):
        report(msg("Trying other random hidden layers"), seed / _SEEDS)
        plain = presets.TEXTBOOK_ELM.but(seed=seed)
        seeded: dict[Text, Spec] = {
            TEXTBOOK_HYBRID: presets.first_ten(train, plain),
            TEXTBOOK: plain,
        }
        held_out = forecast_held_out(seeded, train, test, lambda *_: None)
        rows[seed] = {name: held_out.score(name).reproduced for name in seeded}
    about = msg("MAPE (%) of the same textbook models, with nothing changed but the random seed.")
    frame = pd.DataFrame(rows).T.rename_axis([msg("Seed")])
    return WorkingTable("seeds", msg("How much is luck?"), frame, note=about)


def setup(_: PaperOptions, say: Translate) -> Project:
    train, test = split()
    design = presets.first_ten(train, Elm())
    return set_up(Project.of_sample("indonesia_arrivals"), train, test, specs(train), say, design)


def procedure(project: Project, options: PaperOptions, report: OnProgress) -> Procedure:
    models = specs(project.train)
    return Procedure({name: models[name] for name in PUBLISHED})


PAPER = Paper(
    "SSA-ELM",
    msg(
        "Fajar (2019). An application of hybrid forecasting singular spectrum analysis – extreme "
        "learning machine method in foreign tourists forecasting. MPRA Paper 105044."
    ),
    msg("SSA-ELM beats both ELM and SSA"),
    msg(
        "SSA, with a window of half the series, gives ten components. Each is forecast by an "
        "extreme learning machine of its own: a network whose hidden layer is random, and whose "
        "output is fitted by least squares. The ten forecasts are added."
    ),
    run,
    setup,
    procedure,
    sources.FAJAR,
)
