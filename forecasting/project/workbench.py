"""The SSA model that the user is working on, and the ways from other models to it."""

from typing import Self

from forecasting.core.frozen import Frozen
from forecasting.models.base import AnySpec, Spec
from forecasting.models.hybrids.component import ComponentHybrid
from forecasting.models.hybrids.residual import ResidualHybrid

STEADY, AS_IN_PAPERS = ComponentHybrid(steady=True), ComponentHybrid(steady=False)


class Workbench(Frozen):
    """At first it holds the very model that `ssa` fits."""

    model: ComponentHybrid = STEADY
    correction: AnySpec | None = None  # forecasts the model's errors, as in SSA-WFTS
    other: ComponentHybrid | None = None  # what was in hand on the other side of the papers' switch
    other_correction: AnySpec | None = None  # the `correction` of that model
    pins: tuple[ComponentHybrid | None, ComponentHybrid | None] = (None, None)
    seen: str = ""  # the last period that was in view when the model was changed by hand

    @property
    def spec(self) -> Spec:
        if self.correction is None:
            return self.model
        return ResidualHybrid(base=self.model, partner=self.correction)

    @property
    def is_untouched(self) -> bool:
        return self.spec in (STEADY, AS_IN_PAPERS)

    def using(self, model: ComponentHybrid) -> Self:
        """With another model.

        If that is on the other side of the papers' switch, this one is put by with its correction.
        """
        bench = self.but(model=model.but(steady=model.is_steady))
        if model.is_steady == self.model.is_steady:
            return bench
        return bench.but(correction=None, other=self.model, other_correction=self.correction)

    def switched(self) -> Self:
        """To the papers' SSA, or back from it."""
        model = self.other or (AS_IN_PAPERS if self.model.is_steady else STEADY)
        return self.using(model).but(correction=self.other_correction)

    def pinned(self, slot: int, model: ComponentHybrid | None) -> Self:
        return self.but(pins=[model if i == slot else pin for i, pin in enumerate(self.pins)])
