"""What differs between two states of a project, in the words of Undo and Redo."""

from collections.abc import Iterator
from operator import attrgetter

from forecasting.core.frozen import Frozen
from forecasting.core.messages import Message, msg, named
from forecasting.project.project import Project

# By kind. The kinds are stored in recovery copies, so never rename one.
_WORDS = {
    "open": msg("open {name}"),
    "data": msg("add data from {name}"),
    "sum": msg("sum over {name}"),
    "reading": msg("change how the file is read"),
    "totals": msg("change the totals"),
    "series": msg("switch to {name}"),
    "table": msg("change the data"),
    "quantity": msg("change what the series measures"),
    "keep": msg("keep the model {name}"),
    "remove": msg("remove the model {name}"),
    "candidate": msg("change the model {name}"),
    "span": msg("change the span"),
    "test": msg("change the test"),
    "shocks": msg("change a shock"),
    "limits": msg("change the floor or cap"),
    "holidays": msg("change the holidays"),
    "treatment": msg("change how gaps are filled"),
    "pins": msg("change a pin"),
    "grouping": msg("change the SSA model"),
    "draft": msg("change the model being designed"),
    "compared": msg("change what is compared"),
    "markets": msg("change the forecast by market"),
    "scenarios": msg("change a scenario"),
    "model": msg("change the forecast's model"),
    "horizon": msg("change the forecast's span"),
    "title": msg("change the title"),
    "notes": msg("change the notes"),
    "target": msg("change the target"),
    "events": msg("change a what-if"),
    "letterhead": msg("change the institution or logo"),
    "record": msg("change the forecasts on record"),
    "briefing": msg("change the briefing"),
    "setting": msg("change a setting"),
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
        """A phrase such as ``change the title``."""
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
