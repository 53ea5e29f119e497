"""Support vector regression on drivers. The paper's data is not at hand."""

from dataclasses import replace

import numpy as np
import pandas as pd

from forecasting.catalogue import title_of
from forecasting.core.messages import Text, joined, msg
from forecasting.core.parallel import quiet
from forecasting.data.samples import sample
from forecasting.evaluation.driver_scores import FORECAST, HINDSIGHT, METRICS, try_drivers
from forecasting.evaluation.plan import Plan
from forecasting.models.drivers.svr import DriverSvr
from forecasting.models.drivers.tuning import Machine, Problem, tune
from forecasting.models.learners.mlp import Mlp
from forecasting.models.learners.svr import Svr
from forecasting.papers.held_out import set_up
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
from forecasting.studies.working import MODEL, WorkingTable

SVR, NETWORK = "SVR", msg("Neural network")
PUBLISHED: dict[Text, float] = {SVR: 8.90, NETWORK: 10.59}
SPEC = DriverSvr(drivers=("idr_per_usd",))
_SAMPLE, _TEST = "bali_arrivals_and_rupiah", 12


def data() -> tuple[pd.Series, pd.DataFrame]:
    table = sample(_SAMPLE).loc["2010":"2019"]
    return table["arrivals"], table[list(SPEC.drivers)]


def scattered(y: pd.Series, drivers: pd.DataFrame) -> pd.DataFrame:
    """Predict a random third of the periods from their actual drivers, as the paper does."""
    angle = 2 * np.pi * y.index.month.to_numpy() / 12
    inputs, values = np.column_stack([drivers, np.cos(angle), np.sin(angle)]), y.to_numpy()
    hidden = np.random.default_rng(0).permutation(len(y)) < len(y) // 3
    seen, target = inputs[~hidden], values[~hidden]
    problem = Problem(seen, target, target, np.zeros(len(target)), False, "MAPE", shuffled=True)
    machine = Machine(seen, target, tune(problem, SPEC.grid).best)
    guesses = {
        SVR: machine.predict(inputs[hidden]),
        NETWORK: _network(seen, target, inputs[hidden]),
    }
    return pd.DataFrame(guesses, index=y.index[hidden])


def _network(inputs: np.ndarray, target: np.ndarray, unseen: np.ndarray) -> np.ndarray:
    """Predict with the paper's rival (Law and Au, 1999): a small perceptron on the same inputs."""
    from sklearn.compose import TransformedTargetRegressor
    from sklearn.neural_network import MLPRegressor
    from sklearn.pipeline import make_pipeline
    from sklearn.preprocessing import StandardScaler

    network = MLPRegressor(
        hidden_layer_sizes=(5,), activation="tanh", solver="lbfgs", alpha=1.0, random_state=0
    )
    scaled = make_pipeline(StandardScaler(), network)
    with quiet():
        fitted = TransformedTargetRegressor(scaled, transformer=StandardScaler()).fit(
            inputs, target
        )
    return fitted.predict(unseen)


def run(_: PaperOptions, report: OnProgress) -> Replication:
    y, drivers = data()
    report(msg("Tuning on scattered months"), 0.0)
    guesses = scattered(y, drivers)
    report(msg("Tuning for a forecast of 2019"), 0.5)
    trial = try_drivers(SPEC, Plan.at_end(y, _TEST, drivers=drivers))
    ahead = {name: test.score for name, test in trial.backtests.items()}
    filled = pd.DataFrame(
        {k: {n: f(y[guesses.index], guesses[n]) for n in PUBLISHED} for k, f in METRICS.items()}
    )
    protocols = (
        ScoringProtocol(
            msg("Scattered test with actual drivers, as in the paper, on other data"),
            msg(
                "A random third of the months is hidden, and filled in from the rest. C and the "
                "bandwidth come from {pairs} pairs, by shuffled 5-fold validation. The published "
                "figures are for Hong Kong, and cannot be compared.",
                pairs=len(SPEC.grid.c) * len(SPEC.grid.bandwidth),
            ),
            tuple(PaperScore(name, filled.loc[name, "MAPE"], p) for name, p in PUBLISHED.items()),
        ),
        ScoringProtocol(
            msg("True 12-step forecast"),
            msg("All of 2019, from December 2018. The exchange rate has to be forecast too."),
            (PaperScore(SVR, ahead[FORECAST]), PaperScore(NAIVE, ahead[NAIVE])),
            kind=ScoreKind.TRUE,
        ),
        ScoringProtocol(
            msg("12-step forecast with actual drivers"),
            msg("The same model, told the exchange rates of 2019."),
            (PaperScore(SVR, ahead[HINDSIGHT]),),
        ),
    )
    verdict = PaperVerdict(
        msg("Bali, for Hong Kong: scattered months for the claim, and 2019 for the forecast"),
        replace(protocols[0].head_to_head(SVR, NETWORK), rival=msg("the neural network")),
        protocols[1].head_to_head(SVR, NAIVE),
    )
    filling = msg("That is not forecasting: both have learnt from later years.")
    findings = (
        joined([verdict.claim.sentence, filling]).within(
            msg("Filling in scattered months, as the paper does")
        ),
        verdict.naive.sentence.within(protocols[1].name),
    )
    about = msg("Z is the percentage within 15% of the actual. R is the uncentred correlation.")
    return Replication(
        findings,
        msg(
            "The paper's data, yearly Japanese travel to Hong Kong for 1967-1996, is not at hand, "
            "so its figures cannot be reproduced. The method runs instead on monthly arrivals in "
            "Bali, 2010-2019, explained by the rupiah's exchange rate and the time of year."
        ),
        protocols,
        y,
        msg("arrivals"),
        {SVR: trial.backtests[FORECAST].path(), NAIVE: trial.backtests[NAIVE].path()},
        {msg("{model}, actual drivers", model=SVR): trial.backtests[HINDSIGHT].path()},
        tuple(
            WorkingTable(key, caption, frame.rename_axis([MODEL]), note=about)
            for key, caption, frame in (
                ("scattered", msg("The paper's four scores, on the scattered months"), filled),
                ("ahead", msg("The paper's four scores, on 2019"), pd.DataFrame(trial.scores).T),
            )
        ),
        verdict,
    )


def setup(_: PaperOptions, say: Translate) -> Project:
    y = data()[0]
    return set_up(Project.of_sample(_SAMPLE), y.iloc[:-_TEST], y.iloc[-_TEST:], {SVR: SPEC}, say)


def procedure(project: Project, options: PaperOptions, report: OnProgress) -> Procedure:
    """With no drivers, the SVR and the network both learn from the series' own past."""
    svr = SPEC.but(drivers=options.drivers) if options.drivers else Svr()
    return Procedure({title_of(svr): svr, NETWORK: Mlp()})


PAPER = Paper(
    "SVR",
    msg(
        "Chen, Ho and Shiau. Application of support vector regression in forecasting international "
        "tourism demand."
    ),
    msg("SVR beats a neural network"),
    msg(
        "Support vector regression with a Gaussian kernel explains arrivals by hotel rates, the "
        "exchange rate, population and spending, and not by their own past. Its three settings are "
        "tuned by 5-fold validation on twenty years, and it is tested on ten scattered among them."
    ),
    run,
    setup,
    procedure,
    sources.CHEN_HO,
)
