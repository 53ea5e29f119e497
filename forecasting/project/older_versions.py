"""Converting project files of versions 1 and 2 to today's `Project`."""

import base64
import re
from collections import defaultdict
from collections.abc import Mapping
from contextlib import suppress
from functools import partial
from typing import Any

import pandas as pd
from pydantic_core import to_json

from forecasting.core.errors import InputError
from forecasting.core.messages import distinct
from forecasting.data.quantity import Quantity
from forecasting.data.shocks import covid
from forecasting.data.shocks.shock import KIND_NAMES, Shock, ShockKind, parse_period
from forecasting.models.base import Spec, save_spec
from forecasting.models.hybrids.basic import BasicSsa
from forecasting.models.hybrids.constructors import sequential_model, ssa_model
from forecasting.models.hybrids.recurrence import Recurrence
from forecasting.preparation.treatment import UNTREATED, Treatment
from forecasting.project.dataset import Dataset
from forecasting.project.digests import inputs_digest, other_inputs, series_digest
from forecasting.project.forecast_log import as_issued, earlier_forecasts, latest
from forecasting.project.forecasts import Forecasts
from forecasting.project.issued import FailedForecast, IssuedForecast, LogEntry, year_totals
from forecasting.project.judgement.adjustment import Adjustment
from forecasting.project.project import GROUPING, Project
from forecasting.project.quantities import in_unit, with_each
from forecasting.project.regrouping import with_one_partner
from forecasting.project.series_setup import OWN_SETTINGS, Span, split_treatment

_GIVEN_NAME = re.compile(r"(Trend|[0-9.]+-[a-z]+ cycle)( [0-9]+)?")  # not typed by the user
_FIRST_STAGE = "Trend (first stage)"
_WITHOUT_PARTNERS = "SSA (your grouping, no partners)"
_KINDS = {name: kind for kind, name in KIND_NAMES.items()}  # older files had only the names
_OWN_BRIEFING = ("model", "title", "notes", "target", "events", "spend")


def converted(written: Mapping[str, Any], version: int) -> Project:
    """Return the project that the JSON of an older file describes. `written` is left as it is."""
    fields = fields_of(written, version)
    project = Project.build(**_with_setups(fields))
    project = project.but(
        span=project.span.but(start="", end=""), start=written["start"], end=written["end"]
    )
    project = _with_models(_with_quantities(_with_logs(project, written), written), fields)
    project = _with_open_what_ifs(project)
    standing = _series_with_standing_forecast(project, written, fields)
    project = _completed_version_1(project) if version == 1 else _with_clean_template(project)
    return project if standing is None else _with_new_digest(project, standing)


def fields_of(written: Mapping[str, Any], version: int) -> Mapping[str, Any]:
    """Return the JSON in the shape of version 2, with today's models and kinds of shocks."""
    fields = _from_version_1(written) if version == 1 else written
    return _without_units(_with_shock_kinds(_with_ssa_classes(fields)))


def _without(holder: Mapping[str, Any], *names: str) -> dict[str, Any]:
    return {name: value for name, value in holder.items() if name not in names}


def _without_units(fields: Mapping[str, Any]) -> dict[str, Any]:
    """Remove the stored units, which `_with_quantities` puts into the series' quantities."""
    briefing = _without(fields.get("briefing", {}), "unit", "summary")
    return {**fields, "briefing": briefing, "work": [_without(w, "unit") for w in fields["work"]]}


def _with_setups(fields: Mapping[str, Any]) -> dict[str, Any]:
    """Older files held the open series' settings at the top, and the other series' in `work`."""
    briefing = fields["briefing"]
    shared, own = split_treatment(Treatment.build(**fields["treatment"]))
    opened = {name: briefing[name] for name in _OWN_BRIEFING if name in briefing}
    opened |= {"series": fields["series"], "treatment": own}
    opened["workbench"] = fields.get("workbench", {})
    others = [work for work in fields["work"] if work["series"] != fields["series"]]
    setups = [
        _without(each, "events") | {"adjustments": list(map(_what_if, each.get("events", ())))}
        for each in (opened, *others)
    ]
    moved = ("treatment", "workbench", "work", "issued", "review", *Span.model_fields)
    return _without(fields, *moved) | {
        "setups": setups,
        "span": {name: fields[name] for name in Span.model_fields if name in fields},
        "shared_treatment": shared,
        "briefing": _without(briefing, *_OWN_BRIEFING, "earlier"),
    }


def _what_if(event: Mapping[str, Any]) -> Adjustment:
    """An older file's event was a fading fall or a replay, in percentages that were taken off."""
    replay = [-loss for loss in event.get("replay", ())]
    return Adjustment.build(
        name=event["name"],
        kind="replay" if replay else "fading",
        start=event["start"],
        size=-event.get("depth", 0),
        in_percent=True,
        length=event.get("recovery", 1),
        replay=replay,
        replay_from=event.get("replay_from", ""),
    )


def _with_open_what_ifs(project: Project) -> Project:
    """Cut each what-if to its open periods, since older releases took none out of the data."""
    for setup in project.setups:
        if setup.adjustments:
            with suppress(InputError):  # the table no longer has the series
                first = Forecasts(project).periods(setup.series)[0]
                rests = [_from_period(each, first) for each in setup.adjustments]
                project = project.with_setup(setup.but(adjustments=rests))
    return project


def _from_period(what_if: Adjustment, first: pd.Period) -> Adjustment:
    done = first.ordinal - what_if.first(first.freqstr).ordinal
    if not 0 < done < (len(what_if.replay) or what_if.length):
        return what_if
    if what_if.replay:
        return what_if.but(start=str(first), replay=what_if.replay[done:])
    left = what_if.length - done
    return what_if.but(start=str(first), size=what_if.size * left / what_if.length, length=left)


def _with_models(project: Project, fields: Mapping[str, Any]) -> Project:
    """Give each series the model that the older release used for it without being told.

    A series outside any total took the open series' model. A market that had been grouped by hand
    was forecast with that grouping on Many series.
    """
    in_use = fields["briefing"].get("model", "auto")
    for setup in project.other_setups:
        model = setup.model if setup.model in project.models else ""
        if not model and setup.series not in project.data.hierarchy.place:
            model = in_use
        is_market = project.data.hierarchy.whole_above(setup.series) is not None
        if is_market and model in ("", project.market_model) and not setup.workbench.is_untouched:
            model = GROUPING
        is_usual = model == project.usual_model(setup.series)
        project = project.with_setup(setup.but(model="" if is_usual else model))
    return project.but(model=in_use)


def _with_logs(project: Project, written: Mapping[str, Any]) -> Project:
    """Older files held past forecasts in `briefing.earlier`, in `review` and in `issued`."""
    logs: dict[str, list[LogEntry]] = defaultdict(list)
    for forecast in written.get("briefing", {}).get("earlier", ()):
        logs[forecast.get("series") or project.series].append(_entry(forecast, is_on_record=True))
    if review := written.get("review"):
        before = Dataset.build(**review["before"])
        logs[before.names[0]] = _with_review(logs[before.names[0]], review, before)
    if forecast := written.get("issued"):
        log, entry = logs[forecast.get("series") or project.series], _entry(forecast, False)
        on_record = _place_of(entry, log)
        log.append(entry if on_record is None else log.pop(on_record))
    for series, log in logs.items():
        project = project.with_setup(project.setup_of(series).but(log=log))
    return _with_other_reviews(project, before) if review else project


def _entry(forecast: Mapping[str, Any], is_on_record: bool) -> IssuedForecast:
    fields = _without(forecast, "setup", "series")
    return IssuedForecast.build(**fields, digest=forecast["setup"], is_on_record=is_on_record)


def _place_of(forecast: IssuedForecast, log: list[LogEntry]) -> int | None:
    for place, entry in enumerate(log):
        if isinstance(entry, IssuedForecast) and entry.is_copy_of(forecast):
            return place
    return None


def _with_review(log: list[LogEntry], review: Mapping[str, Any], before: Dataset) -> list[LogEntry]:
    """Add the reviewed forecast to a log. In version 1 the review held its only copy."""
    if not review.get("forecast"):
        failure = review.get("failure", "")
        return [*log, FailedForecast(failure=failure, seen=before, next_data=review["after"])]
    judged = _entry(review["forecast"], is_on_record=True)
    place = _place_of(judged, log)
    if place is None:
        years = year_totals(before.series(before.names[0]), judged.table.series("mean"), None)
        log, place = [*log, judged.but(years=years)], len(log)
    entry = log[place].but(seen=log[place].seen or before, next_data=review["after"])
    return [*log[:place], entry, *log[place + 1 :]]


def _with_other_reviews(project: Project, before: Dataset) -> Project:
    """Another series had a review too, if its last forecast on record came from the same data."""
    for setup in project.setups:
        if setup.series in before.names or not setup.log:
            continue
        with suppress(InputError):  # the table no longer has the series
            other = project.on(setup.series)
            for last in earlier_forecasts(other)[-1:]:
                if last.seen and last.last_seen == before.index[-1] < other.y.index[-1]:
                    marked = last.but(next_data=series_digest(other.y))
                    log = [marked if entry == last else entry for entry in setup.log]
                    project = project.with_setup(setup.but(log=log))
    return project


def _series_with_standing_forecast(
    project: Project, written: Mapping[str, Any], fields: Mapping[str, Any]
) -> str | None:
    """Return the series of the file's `issued`, unless its data or settings had changed since.

    Its digest was of the settings as that file spells them, so it is checked against the file.
    """
    if not (issued := written.get("issued")):
        return None
    series = issued.get("series") or project.series
    try:
        project = project.on(series)
    except InputError:
        return None
    own = written if series == written["series"] else _as_if_open(series, written, fields)
    key = project.model
    parts = [own.get("treatment"), *(c for c in written.get("candidates", ()) if c["name"] == key)]
    if key == GROUPING:
        parts.append(own.get("workbench"))
    settings = [key, project.horizon, *(to_json(part).decode() for part in parts)]
    of_version_1 = series_digest(project.y, *settings)
    of_version_2 = series_digest(project.y, *settings, *other_inputs(project))
    return series if issued["setup"] in (of_version_1, of_version_2) else None


def _as_if_open(
    series: str, written: Mapping[str, Any], fields: Mapping[str, Any]
) -> dict[str, Any]:
    """Return the treatment and workbench that version 2 would have written with `series` open."""
    work = {each["series"]: each for each in written.get("work", ())}.get(series, {})
    treatment, own = written["treatment"], work.get("treatment", UNTREATED.model_dump(mode="json"))
    pairs = zip(treatment["shocks"], fields["treatment"]["shocks"], strict=True)
    shocks = [spelt for spelt, shock in pairs if shock.is_shared]
    if work:
        shocks = sorted([*shocks, *own["shocks"]], key=lambda shock: shock["first"])
    settings = {name: own[name] for name in OWN_SETTINGS if name in treatment}
    return {**work, "treatment": {**treatment, "shocks": shocks, **settings}}


def _with_new_digest(project: Project, series: str) -> Project:
    """Return the project with a series' latest forecast taken as that of its present settings."""
    opened = project.on(series)
    forecast = latest(opened)
    assert forecast is not None
    forecast = forecast.but(digest=inputs_digest(opened))
    if forecast.seen is None:  # version 1 kept neither its data nor its years
        described = as_issued(opened, forecast.table.table)
        forecast = forecast.but(seen=described.seen, years=described.years)
    setup = project.setup_of(series)
    return project.with_setup(setup.but(log=[*setup.log[:-1], forecast]))


def _with_quantities(project: Project, written: Mapping[str, Any]) -> Project:
    """Older files held a unit for each series worked on, and one way to sum up a year for all."""
    briefing, file = written.get("briefing", {}), project.briefing.first_file
    data = _keeping_totals(_guessed(project.data, file))
    typed = {work["series"]: work.get("unit", "") for work in written.get("work", ())}
    typed[project.series] = briefing.get("unit", "")
    typed = {n: unit.strip() for n, unit in typed.items() if unit.strip() and n in data.names}
    typed = {name: unit for name, unit in typed.items() if unit != data.quantity(name).unit}
    for name, unit in typed.items():
        data = with_each(data, {name}, partial(Quantity.in_unit, unit=unit))
    for name, unit in typed.items():  # only now, so that it reaches just the markets without one
        data = _keeping_totals(in_unit(_keeping_totals(data), name, unit))
    if (summary := briefing.get("summary", "auto")) != "auto":
        said, shown = data.about.quantities, data.quantity(project.series)
        own = said[project.series]
        names = {name for name, quantity in said.items() if quantity.form == own.form}
        data = with_each(data, names, lambda old: _summed_as(old, shown, summary))
    return project.but(data=data)


def _guessed(data: Dataset, file: str) -> Dataset:
    guesses = data.guesses(file)
    columns = [column.but(quantity=guesses[column.name]) for column in data.columns]
    return data.but(columns=columns, parts=data.parts and _guessed(data.parts, file))


def _summed_as(said: Quantity, shown: Quantity, summary: str) -> Quantity:
    """Return a quantity that is totalled or averaged as chosen, with its sign and unit kept."""
    is_signed = shown.floor is None
    if summary == "total":
        return said.corrected("balance" if is_signed else "amount")
    form = ("signed level" if is_signed else "level") if shown.is_summed else shown.form
    return said.corrected(form).but(is_stock=said.is_addable and shown.kind != "percentage")


def _keeping_totals(data: Dataset) -> Dataset:
    """Series that the user added up stay so, though their words now speak against it."""
    try:
        if data.own_total or data.totals:
            _ = data.hierarchy
    except InputError:
        added = {name for total, parts in data.totals or () for name in (total, *parts)}
        return with_each(data, added or set(data.names), lambda old: old.but(is_stock=True))
    return data


def _with_ssa_classes(value: Any, key: str = "") -> Any:
    """Return some JSON with each SSA model in it, at any depth, saved under today's kinds.

    Older files stored the settings of the names `ssa` and `sequential`, as the kinds
    "component-hybrid" and "sequential-hybrid". A workbench's models had no kind. `key` is the name
    under which `value` is stored.
    """
    if isinstance(value, list):
        return [_with_ssa_classes(item) for item in value]
    if not isinstance(value, Mapping) or key == "data":
        return value
    if key == "workbench":
        value = {name: _with_ssa_kind(name, held) for name, held in value.items()}
    fields = {name: _with_ssa_classes(held, name) for name, held in value.items()}
    settings = {name: held for name, held in fields.items() if name != "kind"}
    if fields.get("kind") == "sequential-hybrid":
        return save_spec(sequential_model(**settings))
    if fields.get("kind") == "component-hybrid":
        return save_spec(_with_stages_joined(ssa_model(**settings)))
    return fields


def _with_ssa_kind(name: str, held: Any) -> Any:
    """Return a field of an older workbench, with the kind of any SSA model in it stated."""
    if name == "pins":
        return [_with_ssa_kind("model", pin) for pin in held]
    is_model = name in ("model", "other") and held is not None
    return {**held, "kind": "component-hybrid"} if is_model else held


def _with_stages_joined(model: Spec) -> Spec:
    """Version 1 stored two stages as a model of the trend, with the second as its remainder."""
    if not isinstance(model, BasicSsa) or not isinstance(model.remainder, BasicSsa):
        return model
    if model.names != (_FIRST_STAGE,) or model.groups != ((1,),) or model.window is None:
        return model
    return model.remainder.but(
        trend_window=model.window,
        trend_partner=model.partner_of(0),
        transform=model.transform,
        treatment=model.treatment,
    )


def _with_shock_kinds(written: Mapping[str, Any]) -> dict[str, Any]:
    """Older files told a shock's kind by its name. `work` held only those of one series."""

    def converted(holder: Mapping[str, Any], is_own: bool) -> dict[str, Any]:
        treatment = holder.get("treatment", {})
        shocks = [Shock.build(**shock) for shock in treatment.get("shocks", ())]
        shocks = [_with_kind(shock, is_own, written["start"]) for shock in shocks]
        return {**holder, "treatment": {**treatment, "shocks": shocks}}

    work = [converted(each, is_own=True) for each in written.get("work", ())]
    return converted(written, is_own=False) | {"work": work}


def _with_kind(shock: Shock, is_own: bool, start: str) -> Shock:
    """Return a shock with its kind. A label of ours is dropped, so that it is translated."""
    if kind := _KINDS.get(shock.label):
        return shock.but(kind=kind, label=shock.label if kind == "covid" else "")
    guess = shock.but(kind=_renamed_kind(shock, start) if shock.label else "event")
    return guess.but(kind="outlier") if is_own and guess.is_shared else guess


def _renamed_kind(shock: Shock, start: str) -> ShockKind:
    """Return the kind of a renamed shock, judged by its action and its length."""
    first, is_brief = parse_period(shock.first), shock.first == shock.last
    if shock.action == "shift":
        return "shift"
    if shock.action == "start-after" and first.start_time <= parse_period(start).start_time:
        return "not-open"
    if covid.is_in_first_year(first) and (shock.action == "recover" or not is_brief):
        return "covid"
    if shock.action == "recover":
        return "fall"
    return "outlier" if is_brief and shock.action != "start-after" else "event"


def _with_clean_template(project: Project) -> Project:
    """Version 2 kept a template's properties and authors, and the titles of its old slides."""
    head = project.briefing.letterhead
    if not head.template:
        return project
    # Imported here, because python-pptx is slow to load and few projects have a template.
    from forecasting.project.slide_design import open_design, presentation_bytes

    try:
        design = presentation_bytes(open_design(base64.b64decode(head.template)))
    except Exception:  # a damaged template is refused when it is used, and the project still opens
        return project
    head = head.but(template=base64.b64encode(design).decode())
    return project.but(briefing=project.briefing.but(letterhead=head))


def _from_version_1(written: Mapping[str, Any]) -> dict[str, Any]:
    """Convert version 1's fields. The workbench keeps its component numbers and its span."""
    bench = written.get("workbench", {})
    origins, step = written.get("origins", 1), written.get("step", 1)
    pins = [pin and _model(pin) for pin in bench.get("pins", (None, None))]
    return {
        **written,
        "origins": origins,
        "step": step,
        "hidden": written["test_length"] + (origins - 1) * step if origins > 1 else None,
        "workbench": {"model": _model(bench), "pins": pins},
    }


def _completed_version_1(project: Project) -> Project:
    """Record which data was in view when a version 1 project's models were chosen."""
    seen, bench = str(project.train.index[-1]), project.workbench
    project = project.but(
        candidates=[candidate.but(seen=seen) for candidate in project.candidates],
        workbench=bench if bench.is_untouched else bench.but(seen=seen),
    )
    # In version 1, forecasting with "your grouping" left its partners out.
    plain = with_one_partner(bench.model, Recurrence()).but(remainder=None, joint=False)
    if project.model == GROUPING and plain != bench.model:
        name = str(distinct([_WITHOUT_PARTNERS], project.models)[0])
        project = project.keeping(name, plain)
        project = project.but(model=name)
    return project


def _model(setup: Mapping[str, Any]) -> dict[str, Any]:
    groups = setup.get("groups") or ()
    names = ["" if _GIVEN_NAME.fullmatch(group["name"]) else group["name"] for group in groups]
    partners = [group.get("partner", {"kind": "recurrence"}) for group in groups]
    plain = all(
        each["kind"] == "recurrence" and each.get("method") != "vector" for each in partners
    )
    same = ("window", "remainder", "joint", "trend_window", "unmix")
    return {name: setup[name] for name in same if name in setup} | {
        "steady": False,
        "transform": "log" if setup.get("logs") else "auto",
        "groups": [group["components"] for group in groups] or None,
        "names": names if any(names) else (),
        "partners": () if plain else partners,
        "trend_partner": setup.get("trend_partner") if setup.get("trend_window") else None,
    }
