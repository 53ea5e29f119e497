"""The decomposition and grouping that the user is working on."""

from pydantic import Field

from forecasting.models.base import AnySpec, Spec
from forecasting.models.component_hybrid import ComponentHybrid
from forecasting.models.history import History
from forecasting.models.recurrence import Recurrence
from forecasting.ssa.grouping import default_grouping
from forecasting.value import Value


class Group(Value):
    """Some components, and the model that is to forecast them."""

    name: str
    components: tuple[int, ...] = Field(min_length=1)
    partner: AnySpec = Recurrence()


class Workbench(Value):
    """Component numbers refer to the training span. None means the default for that span."""

    window: int | None = Field(None, ge=2)
    logs: bool = False
    groups: tuple[Group, ...] | None = None
    remainder: AnySpec | None = None  # forecasts what the groups leave
    joint: bool = False

    def resolved(self, history: History) -> "Workbench":
        """With the window and the groups filled in, for a history on this workbench's scale."""
        ssa = ComponentHybrid.build(window=self.window).decompose(history)
        if self.groups is not None:
            return self.but(window=ssa.window)
        found = default_grouping(ssa)
        groups = [
            Group(name=name, components=group)
            for name, group in zip(found.names, found.groups, strict=True)
        ]
        return self.but(window=ssa.window, groups=groups)

    def plain(self) -> "Workbench":
        """The same grouping as plain SSA: each group continued by its own recurrence."""
        groups = self.groups and [group.but(partner=Recurrence()) for group in self.groups]
        return self.but(groups=groups, remainder=None, joint=False)

    def spec(self) -> Spec:
        """The model that a resolved workbench describes."""
        groups = self.groups or ()
        return ComponentHybrid.build(
            window=self.window,
            groups=[group.components for group in groups],
            names=[group.name for group in groups],
            partners=[group.partner for group in groups],
            remainder=self.remainder,
            joint=self.joint,
            transform="log" if self.logs else "none",
        )
