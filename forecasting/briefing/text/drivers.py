"""What a briefing says of the drivers: their effects, and whether they helped in the past."""

from collections.abc import Iterator

from forecasting.briefing import plots
from forecasting.briefing.content import Section, Table
from forecasting.briefing.drivers import driver_paths
from forecasting.briefing.naming import readable
from forecasting.briefing.results import Results
from forecasting.briefing.text.summary import summary
from forecasting.briefing.totals import Timeline
from forecasting.briefing.words import NOTHING, Words
from forecasting.data.quantity import split_unit
from forecasting.evaluation.backtest import Backtest
from forecasting.evaluation.significance import Margin, Standing
from forecasting.i18n import _, say


def section(results: Results, words: Words) -> Section | None:
    """Return the section on the drivers. Its first paragraph gives their effects."""
    fitted = results.outlook.fitted
    paths = driver_paths(fitted)
    if not paths:
        return None
    series = readable(split_unit(results.project.series)[0])
    effects = [
        say(effect.describe(words.calendar, readable(effect.name), series))
        for step in fitted.driver_steps
        for effect in step.effects
    ]
    if not effects:
        effects = [_("An SVR gives no single figure for an effect. A scenario shows one.")]
    futures = [say(each.describe_future(name, readable(name))) for name, each in paths.items()]
    caution = _("What goes together need not be cause and effect.")
    return Section(
        "drivers",
        _("What do the drivers add?"),
        _verdict(results, [readable(name) for name in paths]),
        (" ".join(effects), " ".join([*futures, *_tests(results, words), caution])),
        (plots.drivers(results, words),),
        _table(results, words),
        summary=summary(*effects, caution),
    )


def _verdict(results: Results, names: list[str]) -> str:
    record, without = results.track_record, results.without_drivers
    if not (without and without.test and record.model):
        return _("The forecast allows for {drivers}", drivers=names)
    standing = Standing.of(record.miss(record.model), record.miss(without.test))
    if standing is Standing.WON:
        return _("With {drivers}, past forecasts were closer", drivers=names)
    if standing is Standing.LOST:
        return _("With {drivers}, past forecasts were further off", drivers=names)
    return _("With {drivers}, past forecasts were about as close", drivers=names)


def _tests(results: Results, words: Words) -> Iterator[str]:
    """Yield sentences on how the model was tested with and without its drivers."""
    test, without = results.track_record.model, results.without_drivers
    if not (without and without.test and test):
        return
    yield _(
        "Both were tested from the same {count} origins, each with only what was known then.",
        count=len(test.plan.cuts),
    )
    for driver in test.spec.treatment.drivers:
        if driver.known_ahead:
            yield _(
                "{driver} was taken to be known {duration} ahead.",
                driver=readable(driver.name),
                duration=words.count(driver.known_ahead),
            )
    margin = Margin.of(test, without.test)
    if margin.standing in (Standing.WON, Standing.LOST) and not margin.is_clear:
        yield _("The difference could be chance.")


def _table(results: Results, words: Words) -> Table | None:
    record, without, main = results.track_record, results.without_drivers, results.headline
    scenarios = [each for each in results.alternatives if each.timeline and not each.what_if]
    if not (without or scenarios):
        return None

    def miss(test: Backtest | None) -> str:
        if test is None:
            return NOTHING
        size = record.miss(test)
        return words.percent(size) if record.relative else words.difference(size).lstrip("+")

    def row(name: str, timeline: Timeline, test: Backtest | None = None) -> tuple[str, ...]:
        total = timeline.total(main.periods, main.base_periods)
        return name, words.rounded(total.value, words.step_of(main)), miss(test)

    rows = [row(_("With drivers"), results.timeline, record.model)]
    if without:
        rows.append(row(_("Without drivers"), without.timeline, without.test))
    rows += [row(say(each.name), each.timeline) for each in scenarios if each.timeline]
    span = words.span_of(main.periods, short=True)
    return Table((_("Forecast"), span, words.change_label(_("Usual miss"))), tuple(rows))
