"""The working of a residual hybrid: any seasonal index, the base, the partner, and their sum."""

from collections.abc import Iterator

from forecasting.briefing.content import Equation
from forecasting.core.messages import Text, msg
from forecasting.models.base import padded
from forecasting.models.hybrids.residual import BASE, RESIDUALS, ResidualHybrid
from forecasting.preparation.seasonal_index import SeasonalIndex
from forecasting.studies import figures, sources
from forecasting.studies.methods.part import FittedPart, sections_of, under
from forecasting.studies.working import (
    LONG_TABLE,
    MethodText,
    WorkingFigure,
    WorkingSection,
    WorkingTable,
    by_period,
    in_unit,
)

_HYBRID = MethodText(
    msg("The residual hybrid"),
    (
        msg(
            "A base model B is fitted to the series, and a second model, the partner, is fitted "
            "to its residuals e. The hybrid's forecast is the sum of their forecasts."
        ),
        Equation(r"e_t = y_t - \hat{B}_t, \quad \hat{y}_t = \hat{B}_t + \hat{e}_t"),
    ),
    (sources.ZHANG,),
)
_INDEX = MethodText(
    msg("Seasonal index"),
    (
        msg(
            "The index S of each period k of the season is its mean over the overall mean. The "
            "series is divided by it before the fit, and the forecast is multiplied by it."
        ),
        Equation(r"S_k = \frac{\bar{y}_k}{\bar{y}}"),
    ),
    (sources.WACIKO,),
)


@sections_of.register
def _residual(spec: ResidualHybrid, part: FittedPart) -> Iterator[WorkingSection]:
    index = part.fit.prepared.step(SeasonalIndex)
    if index and len(index.ratios) > 1:
        periods = part.history.index[-len(index.ratios) :]
        table = WorkingTable(
            "seasonal_index",
            msg("Seasonal index"),
            by_period({msg("Seasonal index"): index.ratios}, periods),
            msg("The series was first divided by its seasonal index, which repeats every season."),
            printed_rows=LONG_TABLE,
        )
        yield WorkingSection(msg("Seasonal index"), (table,), (_INDEX,))
    yield from part.inside(BASE).sections()
    yield WorkingSection(msg("The residuals of the base model"), _residuals(part), (_HYBRID,))
    yield from under(RESIDUALS, part.inside(RESIDUALS).sections())
    forecasts = part.forecasts_inside()
    forecasts[msg("Sum")] = forecasts.sum(axis=1)
    table = WorkingTable(
        "hybrid_forecasts",
        msg("The two forecasts of the test span, and their sum"),
        forecasts,
        msg("The partner's forecast of the residuals was added to the base model's forecast."),
        in_unit(part.unit),
        LONG_TABLE,
    )
    yield WorkingSection(msg("The hybrid's forecast"), (table,))


def _residuals(part: FittedPart) -> tuple[WorkingTable, WorkingFigure]:
    history, (base, partner) = part.history, part.fit.parts.values()
    residuals = partner.prepared.given.series
    columns: dict[Text, object] = {
        msg("The series"): history.values,
        BASE: base.fitted,
        msg("Residual"): padded(residuals.to_numpy(), len(history)),
        msg("Fitted residual"): padded(partner.fitted, len(history)),
    }
    table = WorkingTable(
        "base_residuals",
        msg("The base model's fitted values and residuals"),
        by_period(columns, history.index),
        msg("The residuals of the base model are the series that the partner learnt from."),
        in_unit(part.unit),
    )
    return table, WorkingFigure(
        "base_residuals",
        msg("The residuals of the base model"),
        lambda: figures.over_time(part.unit, [("", "actual", residuals)]),
        msg("A partner can help only if they still hold a pattern."),
    )
