"""The working of the ELM, the MLP and the SVR: inputs, scaling, architecture and tuning."""

from collections.abc import Iterator, Mapping
from typing import Any

from forecasting.briefing.content import Equation
from forecasting.core.messages import Text, msg
from forecasting.models.choices import show_value
from forecasting.models.learners.elm import Elm
from forecasting.models.learners.lagged import CLEAR_WIN, Lagged, LearnerDesign
from forecasting.models.learners.mlp import Mlp
from forecasting.models.learners.svr import Svr
from forecasting.studies import sources
from forecasting.studies.methods.part import SCALE, FittedPart, sections_of
from forecasting.studies.working import (
    MODEL,
    Item,
    MethodText,
    WorkingSection,
    WorkingTable,
    by_row,
    in_ranges,
)

_LAGS = msg("Lags")
SVR_LOSS = Equation(
    r"\frac{1}{2} \sum_{s,t}{a_s a_t K(x_s, x_t)} + "
    r"C \sum_{t}{\text{max}(0, \abs{z_t - f(x_t)} - ε)}"
)

_FRAMING = MethodText(
    msg("Learning from lagged values"),
    (
        msg(
            "The series is differenced if it has strong seasons or a trend, and is then "
            "standardised by the mean and standard deviation of the training data. A function f "
            "learns each standardised value z from the values at p earlier lags."
        ),
        Equation(r"z_t = f(x_t) + e_t, \quad x_t = (z_{t-k_1}, …, z_{t-k_p})"),
        msg(
            "Later steps use earlier forecasts. Settings that were not given are tried on the end "
            "of the training data. One such trial is noisy, so the first and most cautious "
            "candidate is kept unless another cuts its error by {cut:.0%}.",
            cut=1 - CLEAR_WIN,
        ),
    ),
)
_TEXTS: dict[type[Lagged], MethodText] = {
    Elm: MethodText(
        msg("Extreme learning machine (ELM)"),
        (
            msg(
                "An ELM has one hidden layer of J nodes, whose weights w and biases b are drawn at "
                "random and never trained."
            ),
            Equation(r"f(x) = \sum_{j=1}^{J}{β_j \text{tanh}(w_j^T x + b_j)}"),
            msg(
                "The output weights β come from the hidden layer's outputs H by least squares "
                "with a penalty r. With no penalty this is the Moore-Penrose solution. The "
                "forecast is the median of those of the networks."
            ),
            Equation(r"β = (H^T H + r I)^{-1} H^T z"),
        ),
        (sources.HUANG,),
    ),
    Mlp: MethodText(
        msg("Multilayer perceptron (MLP)"),
        (
            msg("The MLP has one hidden layer of J nodes, and all of its weights are trained."),
            Equation(r"f(x) = c + \sum_{j=1}^{J}{v_j \text{tanh}(w_j^T x + b_j)}"),
            msg(
                "They minimise the squared errors plus a penalty on the squared weights, by "
                "back-propagation and L-BFGS from a random start. The forecast is the median of "
                "those of the networks."
            ),
        ),
        (sources.BISHOP,),
    ),
    Svr: MethodText(
        msg("Support vector regression (SVR)"),
        (
            msg("The SVR has a Gaussian kernel K, whose bandwidth for each lag is s²."),
            Equation(
                r"f(x) = b + \sum_{t}{a_t K(x_t, x)}, \quad "
                r"K(u, v) = \text{exp}(-\frac{\norm{u - v}^2}{2 p s^2})"
            ),
            msg(
                "Its weights minimise a loss that ignores errors under ε, and charges C for others."
            ),
            SVR_LOSS,
        ),
        (sources.VAPNIK,),
    ),
}


@sections_of.register
def _learner(spec: Lagged, part: FittedPart) -> Iterator[WorkingSection]:
    methods = (_FRAMING, _TEXTS[type(spec)])
    yield WorkingSection(msg(spec.title), tuple(_tables(spec, part)), methods)


def _tables(spec: Lagged, part: FittedPart) -> Iterator[Item]:
    design: LearnerDesign = part.fit.detail
    chosen, title = part.fit.chosen, msg(spec.title)
    inputs: dict[Text, object] = {
        MODEL: title,
        SCALE: part.scale,
        msg("Differencing"): show_value(chosen["difference"]),
        _LAGS: in_ranges(chosen["lags"]),
        msg("Mean"): design.framing.centre,
        msg("Standard deviation"): design.framing.scale,
        msg("Examples"): design.rows,
    }
    yield WorkingTable(
        f"{spec.kind}_inputs",
        msg("The inputs of the {method}, and their scaling", method=title),
        by_row([inputs]),
        msg("The inputs are earlier values, differenced as shown and then standardised."),
    )
    own = [name for name in type(spec).model_fields if name not in Lagged.model_fields]
    settings = {name: chosen.get(name, getattr(spec, name)) for name in own}
    layout: dict[Text, object] = {MODEL: title, msg("Inputs"): len(chosen["lags"])}
    yield WorkingTable(
        f"{spec.kind}_architecture",
        msg("The architecture and settings of the {method}", method=title),
        by_row([layout | _titled(spec, settings)]),
        msg("The model has one output, and was trained with these settings."),
    )
    if len(design.trials) == 1:
        yield msg("No tuning was done: the settings were given, or the series is too short.")
        return
    rows = [
        {_LAGS: in_ranges(trial.lags)}
        | _titled(spec, trial.settings)
        | {
            msg("Validation MAE"): trial.error,
            msg("Chosen"): {"lags": trial.lags, **trial.settings}.items() <= chosen.items(),
        }
        for trial in design.trials
    ]
    yield WorkingTable(
        f"{spec.kind}_tuning",
        msg("The tuning of the {method}", method=title),
        by_row(rows),
        msg("Each candidate forecast the end of the training data from the values before it."),
        msg("The last {span} were held out.", span=part.history.calendar.count(design.held)),
    )


def _titled(spec: Lagged, settings: Mapping[str, Any]) -> dict[Text, object]:
    """Return some settings under the titles of their fields."""
    fields = type(spec).model_fields
    return {msg(fields[name].title or name): value for name, value in settings.items()}
