"""What differs between two states of a project, in the words of Undo and Redo."""

from collections.abc import Iterator
from operator import attrgetter

from forecasting.core.frozen import Frozen
from forecasting.core.messages import N_, Message, msg, named
from forecasting.project.project import Project

# By kind. The kinds are stored in recovery copies, so never rename one.
_WORDS = {
    "open": N_("opening {name}"),
    "data": N_("adding data from {name}"),
    "sum": N_("summing over {name}"),
    "reading": N_("changing how the file is read"),
    "totals": N_("changing the totals"),
    "series": N_("switching to {name}"),
    "table": N_("changing the data"),
    "quantity": N_("changing what the series measures"),
    "keep": N_("keeping the model {name}"),
    "remove": N_("removing the model {name}"),
    "candidate": N_("changing the model {name}"),
    "span": N_("changing the span"),
    "test": N_("changing the test"),
    "shocks": N_("changing a shock"),
    "limits": N_("changing the floor or cap"),
    "holidays": N_("changing the holidays"),
    "treatment": N_("changing how gaps are filled"),
    "pins": N_("changing a pin"),
    "view": N_("changing what Decompose shows"),
    "grouping": N_("changing the SSA model"),
    "draft": N_("changing the model being designed"),
    "compared": N_("changing what is compared"),
    "markets": N_("changing the forecasts of the parts"),
    "drivers": N_("changing the drivers"),
    "scenarios": N_("changing a scenario"),
    "model": N_("changing the forecast's model"),
    "horizon": N_("changing the forecast's span"),
    "title": N_("changing the title"),
    "notes": N_("changing the notes"),
    "target": N_("changing the target"),
    "adjustments": N_("changing an adjustment"),
    "letterhead": N_("changing the institution or logo"),
    "record": N_("changing the forecasts on record"),
    "briefing": N_("changing the briefing"),
    "setting": N_("changing a setting"),
}
# The fields whose change is of each kind. The first that differs names the whole change.
_FIELDS = {
    "span": ("start", "end"),
    "test": ("test_length", "origins", "step", "hidden"),
    "shocks": ("treatment.shocks", "treatment.shock_names", "treatment.find_shocks"),
    "limits": ("treatment.floor", "treatment.cap", "treatment.find_cap"),
    "treatment": ("treatment.fill",),
    "holidays": ("treatment",),
    "pins": ("workbench.pins",),
    "view": ("workbench.shows_whole",),
    "grouping": ("workbench",),
    "draft": ("draft", "blend"),
    "compared": ("compared", "many_models", "many_series"),
    "markets": ("market_model", "market_level", "reconciliation", "other_setups"),
    "drivers": ("setup.drivers",),
    "scenarios": ("scenarios",),
    "model": ("model",),
    "horizon": ("briefing.horizon", "briefing.headline"),
    "title": ("setup.title",),
    "notes": ("setup.notes",),
    "target": ("setup.target",),
    "letterhead": ("briefing.letterhead",),
    "record": ("setup.log",),
    "briefing": ("briefing", "setup.spend", "setup.headings"),
}


class Change(Frozen):
    """One thing that the user did to a project. It is stored in no language."""

    kind: str
    name: str = ""  # of the file, series or model, if the kind has one

    @classmethod
    def between(cls, before: Project, after: Project) -> "Change":
        """Return the main difference between two states of one project."""
        return next(_differences(before, after), cls(kind="setting"))

    @property
    def words(self) -> Message:
        """A phrase such as ``changing the title``."""
        template = _WORDS.get(self.kind, _WORDS["setting"])
        return msg(template, name=named(self.name))


def _differences(before: Project, after: Project) -> Iterator[Change]:
    old, new = before.data, after.data
    if len(new.sums) > len(old.sums):
        yield Change(kind="sum", name=new.sums[-1].label)
    if before.reading != after.reading:
        yield Change(kind="reading")
    if (old.totals, old.own_total) != (new.totals, new.own_total):
        yield Change(kind="totals")
    if before.series != after.series:
        yield Change(kind="series", name=after.series)
    if old != new:
        is_same_table = old.names == new.names and old.table.equals(new.table)
        yield Change(kind="quantity" if is_same_table else "table")
    kept, now = ({each.name: each for each in it.candidates} for it in (before, after))
    for name, candidate in now.items():
        if candidate != kept.get(name):
            yield Change(kind="candidate" if name in kept else "keep", name=name)
    yield from (Change(kind="remove", name=name) for name in kept if name not in now)
    if _adjustments(before) != _adjustments(after):
        yield Change(kind="adjustments")
    for kind, fields in _FIELDS.items():
        if attrgetter(*fields)(before) != attrgetter(*fields)(after):
            yield Change(kind=kind)


def _adjustments(project: Project) -> dict[str, object]:
    return {setup.series: setup.adjustments for setup in project.setups if setup.adjustments}
