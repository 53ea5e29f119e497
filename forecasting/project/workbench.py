"""The SSA model that the user is working on, and the ways from other models to it."""

from typing import Self

from forecasting.core.frozen import Frozen
from forecasting.models.base import AnySpec, Spec
from forecasting.models.hybrids.basic import BasicSsa
from forecasting.models.hybrids.residual import ResidualHybrid
from forecasting.models.hybrids.ssa_hybrid import AnySsa, SsaHybrid
from forecasting.models.hybrids.two_stage import TwoStageSsa
from forecasting.ssa.meaning import SEASONS


class Workbench(Frozen):
    """At first it holds the very model that `ssa` fits."""

    model: AnySsa = TwoStageSsa()
    correction: AnySpec | None = None  # forecasts the model's errors, as in SSA-WFTS
    other: AnySsa | None = None  # what was in hand on the other side of the papers' switch
    other_correction: AnySpec | None = None  # the `correction` of that model
    pins: tuple[AnySsa | None, AnySsa | None] = (None, None)
    seen: str = ""  # the last period that was in view when the model was changed by hand
    shows_whole: bool = False  # Decompose shows the whole series, and not the training data
    shown_to: str = ""  # the last period that it has ever shown so

    @property
    def spec(self) -> Spec:
        if self.correction is None:
            return self.model
        return ResidualHybrid(base=self.model, partner=self.correction)

    @property
    def is_untouched(self) -> bool:
        return self.spec == self.default_model

    @property
    def has_own_groups(self) -> bool:
        """Whether the user has chosen components. A new name or partner chooses none."""
        return self.model.groups not in (None, ((SEASONS,),)) or self.model.bands is not None

    @property
    def default_model(self) -> SsaHybrid:
        """A model of the same class as the present one, with every setting at its default."""
        return type(self.model)()

    @property
    def is_as_in_papers(self) -> bool:
        """The position of the switch between the two classes."""
        return isinstance(self.model, BasicSsa)

    def using(self, model: SsaHybrid) -> Self:
        """Return the workbench with another model.

        If that is on the other side of the papers' switch, this one is put by with its correction.
        """
        bench = self.but(model=model.with_fixed_design())
        if model.kind == self.model.kind:
            return bench
        return bench.but(correction=None, other=self.model, other_correction=self.correction)

    def switched(self) -> Self:
        """To the papers' SSA, or back from it."""
        model = self.other or (TwoStageSsa() if self.is_as_in_papers else BasicSsa())
        return self.using(model).but(correction=self.other_correction)

    def pinned(self, slot: int, model: SsaHybrid | None) -> Self:
        return self.but(pins=[model if i == slot else pin for i, pin in enumerate(self.pins)])
