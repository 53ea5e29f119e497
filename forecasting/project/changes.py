"""What differs between two states of a project, in the words of Undo and Redo."""

from collections.abc import Iterator
from operator import attrgetter

from forecasting.core.frozen import Frozen
from forecasting.core.messages import Message, msg, named
from forecasting.project.project import Project

# By kind. The kinds are stored in recovery copies, so never rename one.
_WORDS = {
    "open": msg("opening {name}"),
    "data": msg("adding data from {name}"),
    "sum": msg("summing over {name}"),
    "reading": msg("changing how the file is read"),
    "totals": msg("changing the totals"),
    "series": msg("switching to {name}"),
    "table": msg("changing the data"),
    "quantity": msg("changing what the series measures"),
    "keep": msg("keeping the model {name}"),
    "remove": msg("removing the model {name}"),
    "candidate": msg("changing the model {name}"),
    "span": msg("changing the span"),
    "test": msg("changing the test"),
    "shocks": msg("changing a shock"),
    "limits": msg("changing the floor or cap"),
    "holidays": msg("changing the holidays"),
    "treatment": msg("changing how gaps are filled"),
    "pins": msg("changing a pin"),
    "grouping": msg("changing the SSA model"),
    "draft": msg("changing the model being designed"),
    "compared": msg("changing what is compared"),
    "markets": msg("changing the forecast by market"),
    "scenarios": msg("changing a scenario"),
    "model": msg("changing the forecast's model"),
    "horizon": msg("changing the forecast's span"),
    "title": msg("changing the title"),
    "notes": msg("changing the notes"),
    "target": msg("changing the target"),
    "events": msg("changing a what-if"),
    "letterhead": msg("changing the institution or logo"),
    "record": msg("changing the forecasts on record"),
    "briefing": msg("changing the briefing"),
    "setting": msg("changing a setting"),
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
    "grouping": ("workbench",),
    "draft": ("draft", "blend"),
    "compared": ("compared", "many_models", "many_series"),
    "markets": ("market_model", "market_level", "reconciliation", "work"),
    "scenarios": ("scenarios",),
    "model": ("briefing.model",),
    "horizon": ("briefing.horizon", "briefing.headline"),
    "title": ("briefing.title",),
    "notes": ("briefing.notes",),
    "target": ("briefing.target",),
    "events": ("briefing.events",),
    "letterhead": ("briefing.letterhead",),
    "record": ("briefing.earlier", "issued"),
    "briefing": ("briefing",),
}


class Change(Frozen):
    """One thing that the user did to a project. It is stored in no language."""

    kind: str
    name: str = ""  # of the file, series or model, if the kind has one

    @classmethod
    def between(cls, before: Project, after: Project) -> "Change":
        """The main difference between two states of one project."""
        return next(_differences(before, after), cls(kind="setting"))

    @property
    def words(self) -> Message:
        """A phrase such as ``changing the title``."""
        return msg(_WORDS.get(self.kind, _WORDS["setting"]).text, name=named(self.name))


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
    for kind, fields in _FIELDS.items():
        if attrgetter(*fields)(before) != attrgetter(*fields)(after):
            yield Change(kind=kind)
