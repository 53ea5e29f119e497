"""The working of the SVR with drivers: its inputs, its tuning, and its sensitivity."""

from collections.abc import Iterator

import pandas as pd

from forecasting.briefing.content import Curve, Equation, Pane, Trellis
from forecasting.core.messages import Text, joined, msg
from forecasting.i18n import _, say
from forecasting.models.choices import show_value
from forecasting.models.drivers.svr import DriverSvr, TunedRegression
from forecasting.models.drivers.tuning import FOLDS, sensitivity
from forecasting.studies import figures, sources
from forecasting.studies.methods.learners import SVR_LOSS
from forecasting.studies.methods.part import FittedPart, sections_of
from forecasting.studies.working import (
    MODEL,
    Item,
    MethodText,
    WorkingFigure,
    WorkingSection,
    WorkingTable,
    by_row,
)

_SYMBOLS = {"c": "C", "bandwidth": "σ²", "epsilon": "ε"}
_TRAINING, _VALIDATION = msg("Training NMSE"), msg("Validation NMSE")
_SUPPORT = msg("Support vectors (%)")

_TEXT = MethodText(
    msg("Support vector regression with drivers"),
    (
        msg(
            "The series z is explained by the drivers x, with each scaled to run from 0 to 1 on "
            "the training data. The kernel K is Gaussian, with bandwidth σ²."
        ),
        Equation(
            r"f(x) = b + \sum_{t}{a_t K(x_t, x)}, \quad "
            r"K(u, v) = \text{exp}(-\frac{\norm{u - v}^2}{σ^2})"
        ),
        msg("Its weights minimise a loss that ignores errors under ε, and charges C for others."),
        SVR_LOSS,
        msg(
            "ε is tuned first, and then C and σ² on a grid, by {folds}-fold validation inside the "
            "training data. The drivers' values in the test span are forecast too.",
            folds=FOLDS,
        ),
    ),
    (sources.VAPNIK,),
)


@sections_of.register
def _svr_drivers(spec: DriverSvr, part: FittedPart) -> Iterator[WorkingSection]:
    tuned: TunedRegression = part.fit.detail
    row: dict[Text, object] = {
        MODEL: "SVR",
        msg("Drivers"): joined(spec.drivers, ", "),
        msg("Explain"): show_value(spec.form),
        msg("Inputs"): tuned.problem.inputs.shape[1],
        msg("Validation folds"): show_value(spec.folds),
    }
    row |= {_SYMBOLS[name]: value for name, value in tuned.tuning.best._asdict().items()}
    settings = WorkingTable(
        "svr_architecture",
        msg("The architecture and settings of the {method}", method="SVR"),
        by_row([row]),
        msg("The model has one output, and was trained with these settings."),
        msg("Any inputs besides the drivers are the sine and cosine of the time of year."),
    )
    yield WorkingSection(
        msg(spec.title), (settings, *_tuning(tuned), *_sensitivity(tuned)), (_TEXT,)
    )


def _titled(scores: pd.DataFrame, metric: str) -> pd.DataFrame:
    error = msg("Validation {metric}", metric=metric)
    return scores.set_axis([error, _TRAINING, _VALIDATION, _SUPPORT], axis=1)


def _tuning(tuned: TunedRegression) -> Iterator[Item]:
    metric, tuning = tuned.problem.metric, tuned.tuning
    yield WorkingTable(
        "svr_epsilons",
        msg("The tuning of ε"),
        _titled(tuning.epsilons, metric).rename_axis("ε"),
        msg("ε was chosen by its error, among those that leave some errors unpenalised."),
        has_unlike_rows=True,
    )
    surface, error = tuning.surface.rename_axis("C"), msg("Validation {metric}", metric=metric)
    caption = msg("{error} by C and σ²", error=error)
    by_bandwidth = surface.rename(columns=lambda value: msg("σ² = {value:g}", value=value))
    lead = msg("At that ε, the pair of C and σ² with the least error was chosen.")
    yield WorkingTable("svr_tuning", caption, by_bandwidth, lead)
    lead = msg("The error surface shows how much that choice matters.")
    yield WorkingFigure("svr_tuning", caption, lambda: figures.heatmap(surface, "σ²", error), lead)


def _sensitivity(tuned: TunedRegression) -> Iterator[Item]:
    sweeps = {
        symbol: _titled(sensitivity(tuned.problem, tuned.tuning.best, name), tuned.problem.metric)
        for name, symbol in _SYMBOLS.items()
    }
    caption = msg("Sensitivity to each parameter")
    frame = pd.concat(sweeps, names=[msg("Parameter"), msg("Value")])
    yield WorkingTable("svr_sensitivity", caption, frame, printed_rows=0)

    def draw() -> Trellis:
        panes = []
        for symbol, scores in sweeps.items():
            x = scores.index.to_numpy(dtype=float)
            errors = tuple(
                Curve(x, scores[name].to_numpy(), "joined", say(name))
                for name in (_TRAINING, _VALIDATION)
            )
            support = (Curve(x, scores[_SUPPORT].to_numpy(), "joined"),)
            panes.append(Pane(errors, "", symbol, "NMSE", log_axes="x"))
            panes.append(Pane(support, "", symbol, _("Support vectors (%)"), log_axes="x"))
        return Trellis(tuple(panes), 2)

    yield WorkingFigure(
        "svr_sensitivity",
        caption,
        draw,
        msg(
            "With the other two parameters held, a validation error far above the training error "
            "shows overfitting."
        ),
    )
