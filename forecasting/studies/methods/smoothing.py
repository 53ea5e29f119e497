"""The working of the simple methods: ETS, Theta and seasonal naive."""

from collections.abc import Iterator

import numpy as np

from forecasting.briefing.content import Equation
from forecasting.core.messages import Text, msg
from forecasting.models.ets import Ets
from forecasting.models.ets.spec import EtsSelection
from forecasting.models.naive import SeasonalNaive
from forecasting.models.theta import Theta, ThetaEstimate
from forecasting.studies import sources
from forecasting.studies.hypotheses import RESIDUAL_TESTS, residual_checks
from forecasting.studies.methods.part import SCALE, FittedPart, choices_section, sections_of
from forecasting.studies.working import (
    LONG_TABLE,
    MODEL,
    Item,
    MethodText,
    WorkingSection,
    WorkingTable,
    by_period,
    by_row,
)

_LETTERS = {"none": "N", "additive": "A", "damped": "Ad", "multiplicative": "M"}

_ETS = MethodText(
    msg("Exponential smoothing (ETS)"),
    (
        msg(
            "An ETS model has a level l, a slope b and seasonal states s, with a season of m. Its "
            "three letters give the form of the error, the trend and the season: none (N), "
            "additive (A), damped (Ad) or multiplicative (M). These are the additive equations."
        ),
        Equation(r"y_t = l_{t-1} + φ b_{t-1} + s_{t-m} + e_t"),
        Equation(
            r"l_t = l_{t-1} + φ b_{t-1} + α e_t, \quad b_t = φ b_{t-1} + β e_t, \quad "
            r"s_t = s_{t-m} + γ e_t"
        ),
        msg(
            "A multiplicative season multiplies the level and slope, and a multiplicative error "
            "is a share of the forecast. The parameters maximise the likelihood, and the form of "
            "least AICc is chosen unless it was given."
        ),
    ),
    (sources.STATE_SPACE,),
)
_THETA = MethodText(
    msg("The Theta method"),
    (
        msg(
            "Any seasons are removed by classical decomposition, and put back in the forecast. "
            "The rest is smoothed exponentially with weight α to a last level l, and part of its "
            "least-squares slope b is added."
        ),
        Equation(r"\hat{y}_{N+h} = l_N + (1 - \frac{1}{θ}) b (h - 1 + \frac{1 - (1-α)^N}{α})"),
    ),
    (sources.ASSIMAKOPOULOS, sources.BILLAH),
)
NAIVE_TEXT = MethodText(
    msg("Seasonal naive"),
    (
        msg(
            "The seasonal naive forecast repeats the last season of m values. It is the benchmark "
            "that a model should beat. Here k is the number of seasons that h steps reach into."
        ),
        Equation(r"\hat{y}_{N+h} = y_{N+h-km}"),
    ),
    (sources.TEXTBOOK,),
)


@sections_of.register
def _ets(spec: Ets, part: FittedPart) -> Iterator[WorkingSection]:
    if part.fit.detail is None:
        yield choices_section(spec, part)
    else:
        yield WorkingSection(msg(spec.title), tuple(_ets_items(part)), (_ETS, RESIDUAL_TESTS))


def _ets_items(part: FittedPart) -> Iterator[Item]:
    selection: EtsSelection = part.fit.detail
    best, history = selection.best, part.history
    error, trend, seasonal = chosen = tuple(
        part.fit.chosen[k] for k in ("error", "trend", "seasonal")
    )
    parameters: dict[Text, object] = {
        MODEL: _notation(chosen),
        SCALE: part.scale,
        "α": best.alpha,
        "β": np.nan if trend == "none" else best.beta,
        "γ": np.nan if seasonal == "none" else best.gamma,
        "φ": best.phi if trend == "damped" else np.nan,
        "AICc": selection.aicc[error, trend, seasonal],
    }
    yield WorkingTable(
        "ets_parameters",
        msg("The parameters of {method}", method="ETS"),
        by_row([parameters]),
        msg("The model is {form}.", form=_notation(chosen)),
    )
    if len(selection.aicc) > 1:
        rows: list[dict[Text, object]] = [
            {MODEL: _notation(form), "AICc": aicc, msg("Chosen"): form == chosen}
            for form, aicc in sorted(selection.aicc.items(), key=lambda each: each[1])
        ]
        yield WorkingTable(
            "ets_candidates",
            msg("The candidates for {method}", method="ETS"),
            by_row(rows),
            msg("It was chosen among the candidates by {criterion}.", criterion="AICc"),
        )
    fitted = np.asarray(best.fitted) * selection.scale
    residuals = history.values[-len(fitted) :] - fitted
    if error == "multiplicative":
        residuals = residuals / fitted
    yield from residual_checks("ets", residuals, history.index, history.season, 0)


def _notation(form: tuple[str, ...]) -> str:
    return f"ETS({','.join(_LETTERS[each] for each in form)})"


@sections_of.register
def _theta(spec: Theta, part: FittedPart) -> Iterator[WorkingSection]:
    found: ThetaEstimate | None = part.fit.detail
    if found is None:
        yield choices_section(spec, part)
        return
    parameters: dict[Text, object] = {
        MODEL: "Theta",
        SCALE: part.scale,
        "θ": spec.theta,
        "α": found.alpha,
        msg("Slope"): found.slope,
        msg("Last level"): found.level,
    }
    caption = msg("The parameters of {method}", method="Theta")
    lead = msg("The level and the slope are those of the series without its seasons.")
    tables = [WorkingTable("theta_parameters", caption, by_row([parameters]), lead)]
    if len(found.pattern) > 1:
        name = msg("Seasonal ratio") if found.are_ratios else msg("Seasonal difference")
        tables.append(
            WorkingTable(
                "theta_seasons",
                msg("The seasonal pattern"),
                by_period({name: found.pattern}, part.history.index[: len(found.pattern)]),
                msg("The pattern of the first season is repeated in every later one."),
                printed_rows=LONG_TABLE,
            )
        )
    yield WorkingSection(msg(spec.title), tuple(tables), (_THETA,))


@sections_of.register
def _naive(spec: SeasonalNaive, part: FittedPart) -> Iterator[WorkingSection]:
    yield WorkingSection(msg(spec.title), (msg("There was nothing to estimate."),), (NAIVE_TEXT,))
