"""The recommended model: shocks are treated automatically, and diverse models are averaged."""

from dataclasses import replace

from pydantic import Field

from forecasting.core.messages import N_, identifier, msg
from forecasting.data.limits import is_sparse
from forecasting.models.auto.growth import steady_growth
from forecasting.models.auto.members import members_for
from forecasting.models.base import Fit, Spec
from forecasting.models.combination import Combination, Method
from forecasting.preparation.history import History
from forecasting.preparation.treatment import Treatment

_LONGEST = 2000  # older values add time, not accuracy


class Auto(Spec):
    """The recommended model: a trimmed mean of SSA hybrids and classical models.

    In each period the highest and the lowest forecast are dropped, and the others are averaged.
    `members_for` gives the members, whose forms are fixed. Growth that has been steady for years
    adds a member that continues it, with a weight from `steady_growth`.

    Settings:
        find_shocks: Whether clear collapses, outliers and level shifts are treated automatically.
        find_holidays: Whether moving holidays and working days are tested for, and allowed for.
        use_ssa: Whether the SSA hybrids are among the members.

    Source: Jose and Winkler (2008), for the trimmed mean.
    """

    kind = "auto"
    title = N_("Recommended combination")

    find_shocks: bool = Field(
        True,
        title=N_("Treat shocks automatically"),
        description=N_(
            "Treat the clear collapses, outliers and shifts that you have not decided about."
        ),
    )
    find_holidays: bool = Field(
        True,
        title=N_("Find holidays"),
        description=N_(
            "Allow for Lebaran, Easter, working days and the like, if the data shows them."
        ),
    )
    use_ssa: bool = Field(
        True, title=N_("Use the SSA members"), description=N_("Turn them off to see what SSA adds.")
    )

    def seconds(self, length: int, season: int) -> float:
        return 0.06 + 2e-5 * length + 1e-4 * min(length, _LONGEST) * (1 + season / 25)

    @property
    def _treatment(self) -> Treatment:
        last = min(self.treatment.last or _LONGEST, _LONGEST)
        return self.treatment.but(
            find_shocks=self.find_shocks, find_holidays=self.find_holidays, last=last
        )

    def _fit(self, history: History) -> Fit:
        members = members_for(history, self.use_ssa)
        # The middle one of several sparse forecasts would fall short of the total.
        method: Method = "mean" if is_sparse(history.values) else "trimmed"
        weights: list[float] = []
        if growth := steady_growth(history):  # trimming would always drop this member
            member, weight = growth
            method, weights = "mean", [(1 - weight) / len(members)] * len(members) + [weight]
            members[identifier("Steady growth")] = member
        fit = Combination.build(
            members=[*members.values()], names=[*members], method=method, weights=weights
        ).fit_part(history)
        if len(history) < history.season:
            warning = msg(
                "There is less than one season of data, so a trend cannot be told from the "
                "seasons. The forecast is flat.",
                code="under-a-season",
            )
            return replace(fit, warnings=(*fit.warnings, warning))
        return fit
