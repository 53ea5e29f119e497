"""The working of TBATS: the candidates, the parameters and the residual tests."""

from collections.abc import Iterator
from typing import TYPE_CHECKING

from forecasting.briefing.content import Equation
from forecasting.core.messages import Message, Text, joined, msg
from forecasting.models.tbats import Tbats
from forecasting.studies import sources
from forecasting.studies.hypotheses import RESIDUAL_TESTS, residual_checks
from forecasting.studies.methods.part import FittedPart, choices_section, sections_of
from forecasting.studies.working import (
    MODEL,
    Item,
    MethodText,
    WorkingSection,
    WorkingTable,
    by_row,
)

if TYPE_CHECKING:
    from forecasting.models.tbats.estimate import Estimate
    from forecasting.models.tbats.solution import Solution

_TEXT = MethodText(
    "TBATS",
    (
        msg(
            "TBATS works on a Box-Cox transform of the series with power ω. It has a level l, a "
            "slope b that is damped by φ, and a pair of states s and u for each harmonic j of a "
            "seasonal period m. Its errors d follow an ARMA(p, q) process."
        ),
        Equation(r"y_t^{(ω)} = l_{t-1} + φ b_{t-1} + \sum_{j}{s_{j,t-1}} + d_t"),
        Equation(r"l_t = l_{t-1} + φ b_{t-1} + α d_t, \quad b_t = φ b_{t-1} + β d_t"),
        Equation(r"s_{j,t} = s_{j,t-1} \text{cos}(λ_j) + u_{j,t-1} \text{sin}(λ_j) + γ_1 d_t"),
        Equation(r"u_{j,t} = u_{j,t-1} \text{cos}(λ_j) - s_{j,t-1} \text{sin}(λ_j) + γ_2 d_t"),
        msg(
            "Here λ is 2πj / m. The parameters maximise the likelihood. The harmonics, the "
            "transform, the trend and the ARMA orders are chosen by AIC, unless they were given."
        ),
    ),
    (sources.DE_LIVERA,),
)


@sections_of.register
def _tbats(spec: Tbats, part: FittedPart) -> Iterator[WorkingSection]:
    solution: Solution | None = part.fit.detail
    if solution is None:
        yield choices_section(spec, part)
        return
    history, estimated = part.history, sum(solution.estimate.form.arma)
    checks = residual_checks("tbats", solution.shocks, history.index, history.season, estimated)
    yield WorkingSection(msg(spec.title), (*_tables(solution), *checks), (_TEXT, RESIDUAL_TESTS))


def _tables(solution: "Solution") -> Iterator[Item]:
    chosen = solution.estimate

    def row(each: "Estimate") -> dict[Text, object]:
        gap = each.deviance - chosen.deviance + 2 * (each.form.size - chosen.form.size)
        return {
            MODEL: _notation(each),
            msg("Changing seasons"): each.has_moving_seasons,
            "AIC": solution.aic + gap,
        }

    yield WorkingTable(
        "tbats_form",
        msg("The form of {method}", method="TBATS"),
        by_row([row(chosen)]),
        msg("The model is {form}.", form=_notation(chosen)),
        msg(
            "The brackets hold ω, the ARMA orders, φ, and each period with its number of "
            "harmonics. φ is 1 for an undamped slope, and 0 for none."
        ),
    )
    best: dict[tuple[Message, bool], dict[Text, object]] = {}  # of each form
    for each in (chosen, *sorted(solution.rivals, key=lambda each: each.criterion)):
        form = (_notation(each), each.has_moving_seasons)
        best.setdefault(form, row(each) | {msg("Chosen"): each is chosen})
    if len(rows := list(best.values())) > 1:
        yield WorkingTable(
            "tbats_candidates",
            msg("The candidates for {method}", method="TBATS"),
            by_row(rows),
            msg("It was chosen among the candidates by {criterion}.", criterion="AIC"),
            msg("These are the forms that reached the last stages of the search."),
        )
    parameters: list[dict[Text, object]] = [
        {msg("Parameter"): name, msg("Estimate"): value}
        for name, value in chosen.parameters.items()
    ]
    yield WorkingTable(
        "tbats_parameters",
        msg("The parameters of {method}", method="TBATS"),
        by_row(parameters),
        msg("Its parameters were estimated by maximum likelihood."),
    )


def _notation(estimate: "Estimate") -> Message:
    """Write a form as De Livera et al. do, with semicolons, which suit a decimal comma too."""
    form, parameters = estimate.form, estimate.parameters
    numbers = [parameters["ω"], parameters.get("φ", float(form.trend))]
    power, damping = (msg("{number:.3g}", number=round(each, 3)) for each in numbers)
    seasons = (
        joined(["⟨", msg("{number:.5g}", number=period), f"; {count}⟩"], "")
        for period, count in zip(form.periods, form.harmonics, strict=True)
    )
    inside = joined([power, "{{{}; {}}}".format(*form.arma), damping, *seasons], "; ")
    return joined(["TBATS(", inside, ")"], "")
