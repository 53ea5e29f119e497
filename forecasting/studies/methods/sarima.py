"""The working of SARIMA: the candidates, the coefficients and the residual tests."""

from collections.abc import Iterator

import numpy as np
import pandas as pd

from forecasting.briefing.content import Equation
from forecasting.core.messages import Text, msg
from forecasting.models.sarima import Diagnostics, Sarima
from forecasting.models.sarima.orders import notation
from forecasting.studies import sources
from forecasting.studies.hypotheses import RESIDUAL_TESTS, residual_checks
from forecasting.studies.methods.part import SCALE, FittedPart, choices_section, sections_of
from forecasting.studies.working import (
    MODEL,
    P_VALUE,
    Item,
    MethodText,
    WorkingSection,
    WorkingTable,
    by_row,
)

_SYMBOLS = {"ar": "φ", "ma": "θ", "seasonal_ar": "Φ", "seasonal_ma": "Θ"}
_CONSTANT = msg("Constant")

_TEXT = MethodText(
    "SARIMA",
    (
        msg(
            "In SARIMA(p,d,q)(P,D,Q)[m], the series is differenced d times at lag 1 and D times "
            "at the season's lag m. With B the lag operator, μ a constant and e white noise, the "
            "differences w follow a seasonal ARMA model."
        ),
        Equation(r"φ(B) Φ(B^m) (w_t - μ) = θ(B) Θ(B^m) e_t, \quad w_t = (1-B)^d (1-B^m)^D y_t"),
        Equation(r"φ(B) = 1 - \sum_{i=1}^{p}{φ_i B^i}, \quad θ(B) = 1 + \sum_{i=1}^{q}{θ_i B^i}"),
        msg(
            "Φ and Θ have the same forms, with orders P and Q. The coefficients maximise the exact "
            "likelihood. Of any orders that were not given, D follows from the strength of the "
            "seasons, d from the KPSS test, and the others from a stepwise search by AICc."
        ),
    ),
    (sources.BOX_JENKINS, sources.KHANDAKAR),
)


@sections_of.register
def _sarima(spec: Sarima, part: FittedPart) -> Iterator[WorkingSection]:
    detail: Diagnostics | None = part.fit.detail
    if detail is None:
        yield choices_section(spec, part)
        return
    estimated = len(detail.coefficients)
    checks = residual_checks(
        "sarima", detail.residuals, part.history.index, detail.season, estimated
    )
    items = (*_candidates(detail, part), *_coefficients(detail, part), *checks)
    yield WorkingSection(msg(spec.title), items, (_TEXT, RESIDUAL_TESTS))


def _candidates(detail: Diagnostics, part: FittedPart) -> Iterator[Item]:
    chosen, *others = detail.candidates
    form: dict[Text, object] = {
        MODEL: detail.name,
        SCALE: part.scale,
        _CONSTANT: bool(chosen.terms.constant),
        "AICc": chosen.aicc,
    }
    lead = msg("The model is {form}.", form=detail.name)
    yield WorkingTable(
        "sarima_form", msg("The form of {method}", method="SARIMA"), by_row([form]), lead
    )
    if not others:
        return
    rows: list[dict[Text, object]] = [
        {
            MODEL: notation(each.terms, detail.differences),
            _CONSTANT: bool(each.terms.constant),
            msg("Log-likelihood"): -each.deviance / 2,
            "AICc": each.aicc,
            msg("Chosen"): each is chosen,
        }
        for each in (chosen, *sorted(others, key=lambda each: each.aicc))
    ]
    yield WorkingTable(
        "sarima_candidates",
        msg("The candidates for {method}", method="SARIMA"),
        by_row(rows),
        msg("It was chosen among the candidates by {criterion}.", criterion="AICc"),
        msg(
            "A candidate with a root on the unit circle is passed over, unless it fits far better."
        ),
    )


def _coefficients(detail: Diagnostics, part: FittedPart) -> Iterator[Item]:
    from scipy.special import ndtr

    from forecasting.models.sarima.estimate import standard_errors

    chosen = detail.candidates[0]
    values = {f"{_SYMBOLS[kind]}{lag}": it for (kind, lag), it in detail.coefficients.items()}
    if chosen.terms.constant:
        values["μ"] = chosen.mean
    if not values:
        yield msg("It has no coefficients to estimate.")
        return
    estimates = np.array(list(values.values()))
    errors = standard_errors(detail.differences.apply(part.history.values), chosen, detail.season)
    columns = {
        msg("Estimate"): estimates,
        msg("Standard error"): errors,
        "z": estimates / errors,
        P_VALUE: 2 * ndtr(-np.abs(estimates / errors)),
    }
    yield WorkingTable(
        "sarima_parameters",
        msg("The parameters of {method}", method="SARIMA"),
        pd.DataFrame(columns, pd.Index(list(values), name=msg("Parameter"))),
        msg("A coefficient differs from zero at the 5% level if its p-value is under 0.05."),
        msg(
            "The standard errors come from the curvature of the likelihood. They are missing or "
            "unreliable where a root lies at the unit circle."
        ),
        has_unlike_rows=True,
    )
