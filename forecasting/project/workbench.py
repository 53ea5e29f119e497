"""The decomposition and grouping that the user is working on."""

from typing import Self

from pydantic import Field, model_validator

from forecasting.core.errors import InputError
from forecasting.core.frozen import Frozen
from forecasting.data.series import Array
from forecasting.models.base import AnySpec, Spec
from forecasting.models.hybrids.component import REMAINDER, ComponentHybrid
from forecasting.models.hybrids.recurrence import Recurrence
from forecasting.preparation.history import History
from forecasting.ssa.decomposition import (
    USUAL_COUNT,
    Decomposition,
    decompose_values,
    default_window,
)
from forecasting.ssa.editing import split
from forecasting.ssa.grouping import default_grouping, name_groups
from forecasting.ssa.notation import Groups, check_groups, format_groups
from forecasting.ssa.pairs import pair_frequency, pairs_of
from forecasting.ssa.spectrum import is_cycle_name

FIRST_STAGE = "Trend (first stage)"
MAX_NAME = 60


class Group(Frozen):
    """Some components, and the model that is to forecast them."""

    name: str
    components: tuple[int, ...] = Field(min_length=1)
    partner: AnySpec = Recurrence()


class Setup(Frozen):
    """Component numbers refer to the training span. None means the default for that span."""

    window: int | None = Field(None, ge=2)
    logs: bool = False
    groups: tuple[Group, ...] | None = None
    remainder: AnySpec | None = None  # forecasts what the groups leave
    joint: bool = False
    # Sequential SSA: the first component at this window is the trend, and `window` and `groups`
    # are about what it leaves.
    trend_window: int | None = Field(None, ge=2)
    trend_partner: AnySpec = Recurrence()
    unmix: tuple[int, ...] = ()  # components that are rotated apart before grouping

    @model_validator(mode="after")
    def _check_groups(self) -> Self:
        if self.groups is not None:
            check_groups(self.numbers)
            names = [REMAINDER, *(group.name for group in self.groups)]
            if repeated := [name for name in names if names.count(name) > 1]:
                raise InputError("The name {name} is taken. Choose another.", name=repeated[0])
        if self.unmix:
            check_groups([self.unmix])
        return self

    @property
    def numbers(self) -> Groups:
        return tuple(group.components for group in self.groups or ())

    def first_stage(self, history: History) -> Array | None:
        """The trend that sequential SSA takes out first, if that is in use."""
        if self.trend_window is None:
            return None
        return decompose_values(history.values, history.index, self.trend_window).series_of([1])

    def decompose(self, history: History) -> Decomposition:
        """The components that the groups refer to, for a history on this workbench's scale."""
        trend = self.first_stage(history)
        return decompose_values(
            history.values if trend is None else history.values - trend,
            history.index,
            self.window or default_window(len(history), history.season),
            max([USUAL_COUNT, *map(max, self.numbers)]),
            self.unmix,
        )

    def resolved(self, history: History) -> Self:
        """With the window and the groups filled in, for a history on this workbench's scale."""
        ssa = self.decompose(history)
        bench = self.but(window=ssa.window)
        return bench if self.groups else bench.regrouped(ssa, default_grouping(ssa).groups)

    def regrouped(self, ssa: Decomposition, numbers: Groups) -> Self:
        """With other groups. One that is much the same keeps its partner, and any typed name."""
        numbers = check_groups(numbers, ssa.count)
        heirs = _heirs(self.groups or (), numbers)
        kept = {
            position: old.name
            for position, old in heirs.items()
            if old.components == numbers[position] or not is_cycle_name(old.name)
        }
        unnamed = tuple(group for position, group in enumerate(numbers) if position not in kept)
        fresh = map(str, name_groups(ssa, unnamed, kept.values()))
        groups = [
            Group(
                name=kept[position] if position in kept else next(fresh),
                components=components,
                partner=heirs[position].partner if position in heirs else Recurrence(),
            )
            for position, components in enumerate(numbers)
        ]
        return self.but(window=ssa.window, groups=groups)

    def unmixing(self, history: History, components: tuple[int, ...]) -> Self:
        """With these components rotated apart, and no others. All that change are regrouped."""
        touched = {*self.unmix, *components}
        setup = self.but(unmix=components)
        ssa = setup.decompose(history)
        spared = tuple(filter(None, (tuple(sorted(set(g) - touched)) for g in self.numbers)))
        fresh = split((tuple(touched),), 0, pairs_of(ssa))
        if len(touched) == 2 and pair_frequency(ssa, *sorted(touched)):
            fresh = (tuple(sorted(touched)),)
        heirs = [group for group in self.groups or () if not touched.issuperset(group.components)]
        return setup.but(groups=heirs or None).regrouped(ssa, tuple(sorted(spared + fresh)))

    def with_partners_of(self, other: "Setup") -> Self:
        """With the partners of `other` wherever it has the same group, and its other models."""
        partners = {group.components: group.partner for group in other.groups or ()}
        groups = self.groups and [
            group.but(partner=partners.get(group.components, group.partner))
            for group in self.groups
        ]
        models = {name: getattr(other, name) for name in ("remainder", "joint", "trend_partner")}
        return self.but(groups=groups, **models)

    def renamed(self, position: int, name: str) -> Self:
        name = " ".join(name.split())
        if not 0 < len(name) <= MAX_NAME:
            raise InputError("A group's name needs 1 to {max_name} characters.", max_name=MAX_NAME)
        groups = list(self.groups or ())
        groups[position] = groups[position].but(name=name)
        return self.but(groups=groups)

    def plain(self) -> Self:
        """The same grouping as plain SSA: each group continued by its own recurrence."""
        groups = self.groups and [group.but(partner=Recurrence()) for group in self.groups]
        return self.but(groups=groups, remainder=None, joint=False, trend_partner=Recurrence())

    def spec(self) -> Spec:
        """The model that a resolved workbench describes."""
        groups = self.groups or ()
        model = ComponentHybrid.build(
            window=self.window,
            groups=self.numbers,
            names=[group.name for group in groups],
            partners=[group.partner for group in groups],
            remainder=self.remainder,
            joint=self.joint,
            unmix=self.unmix,
            transform="none",
        )
        if self.trend_window is not None:
            model = ComponentHybrid.build(
                window=self.trend_window,
                groups=[[1]],
                names=[FIRST_STAGE],
                partner=self.trend_partner,
                remainder=model,
            )
        return model.but(transform="log" if self.logs else "none")

    def describe(self) -> str:
        """A resolved workbench in a few words, such as "window 59, groups 1 | 2-3"."""
        words = [
            "logs" * self.logs,
            f"trend at window {self.trend_window}" * (self.trend_window is not None),
            f"window {self.window}",
            f"{format_groups([self.unmix])} unmixed" * bool(self.unmix),
            f"groups {format_groups(self.numbers)}",
        ]
        return ", ".join(filter(None, words))


class Workbench(Setup):
    """The setup being edited, and up to two that were pinned to be seen side by side."""

    pins: tuple[Setup | None, Setup | None] = (None, None)

    @property
    def setup(self) -> Setup:
        """Without the pins."""
        return Setup(**{name: value for name, value in self if name != "pins"})

    def using(self, setup: Setup) -> Self:
        """Another setup, with the same pins."""
        return self.but(**dict(setup))

    def pinned(self, slot: int, setup: Setup | None) -> Self:
        return self.but(pins=[setup if i == slot else pin for i, pin in enumerate(self.pins)])


def _heirs(old: tuple[Group, ...], numbers: Groups) -> dict[int, Group]:
    """For a position in `numbers`, the old group that it carries on.

    An old group lives on in whichever new one holds most of it. Where two old ones meet, the one
    with the larger component does.
    """
    owner = {number: position for position, group in enumerate(numbers) for number in group}
    heirs: dict[int, Group] = {}
    for group in sorted(old, key=lambda group: min(group.components)):
        homes = [owner[number] for number in sorted(group.components) if number in owner]
        if homes:
            heirs.setdefault(max(homes, key=homes.count), group)
    return heirs
