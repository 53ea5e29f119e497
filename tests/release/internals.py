"""The only internal names that these tests use. When one moves or changes, follow it here.

`contents` describes an open project in the terms of a version 1 file, whatever its fields are now,
and `as_version_2` in those of a version 2 file.
"""

from forecasting.models.base import Spec, load_spec, save_spec
from forecasting.models.hybrids.constructors import SEQUENTIAL, constructor_of, settings_of
from forecasting.project.file_format import load_project, save_project
from forecasting.project.forecast_log import (
    earlier_forecasts,
    latest,
    reviewed,
    standing,
)
from forecasting.project.grouping_result import GroupingResult
from tests.support.updates import with_new_data

__all__ = ["load_project", "save_project", "standing"]


def project_in(app):
    """The project that a visitor has open."""
    return app.session_state["project"]


def forecast_judged_after(project, longer_table):
    """The forecast that next month's file is set against."""
    return reviewed(with_new_data(project, longer_table, "longer.csv")).table.table


def as_version_2(project):
    """Plain JSON with every field of a version 2 file, in its place there. It may have more."""
    fields, quantity = project.model_dump(mode="json"), project.quantity
    summary = "auto" if quantity.basis != "user" else "total" if quantity.is_summed else "average"
    own = project.setup.model_dump(mode="json")
    fields |= {name: getattr(project, name) for name in ("start", "end", "test_length", "hidden")}
    fields["treatment"] = project.treatment.model_dump(mode="json")
    fields["workbench"] = own["workbench"]
    fields["briefing"] |= {name: own[name] for name in ("title", "notes", "target", "spend")}
    fields["briefing"]["events"] = _events(project.setup)
    fields["briefing"] |= {"model": project.model, "unit": quantity.unit, "summary": summary}
    fields["briefing"]["earlier"] = [_forecast(project, it) for it in earlier_forecasts(project)]
    fields["issued"] = _forecast(project, latest(project))
    fields["review"] = _review(project)
    fields["work"] = [
        setup.model_dump(mode="json")
        | {
            "model": project.model_of(setup.series),
            "events": _events(setup),
            "unit": project.data.quantity(setup.series).unit,
        }
        for setup in project.other_setups
    ]
    return _with_old_ssa_kinds(fields)


def _events(setup):
    """Version 2 had only what-ifs in percent, and stored what they took off."""
    return [
        each.model_dump(mode="json")
        | {"depth": -each.size, "recovery": each.length, "replay": [-it for it in each.replay]}
        for each in setup.adjustments
        if each.use == "what-if" and each.in_percent and each.kind in ("fading", "replay")
    ]


def _with_old_ssa_kinds(value):
    """Version 2 stored an SSA model as the settings of the name that constructs it."""
    if isinstance(value, list):
        return [_with_old_ssa_kinds(item) for item in value]
    if not isinstance(value, dict):
        return value
    if value.get("kind") in ("basic-ssa", "two-stage-ssa"):
        spec = load_spec(value)
        settings = {
            name: save_spec(setting) if isinstance(setting, Spec) else value.get(name, setting)
            for name, setting in settings_of(spec).items()
        }
        if constructor_of(spec) is SEQUENTIAL:
            value = settings | {"kind": "sequential-hybrid", "memory": settings_of(spec)["memory"]}
        else:
            value = settings | {"kind": "component-hybrid"}
    return {name: _with_old_ssa_kinds(held) for name, held in value.items()}


def _forecast(project, entry):
    return entry.model_dump(mode="json") | {"setup": entry.digest, "series": project.series}


def _review(project):
    entry = reviewed(project)
    return entry and {
        "before": entry.seen.but(columns=entry.seen.columns[:1]).model_dump(mode="json"),
        "forecast": _forecast(project, entry) | {"seen": None, "years": []},
        "failure": "",
        "after": entry.next_data,
    }


def contents(project):
    briefing, target, bench = project.briefing, project.setup.target, project.workbench
    return {
        "data": _table(project.data),
        "credit": [project.data.name, project.data.source, project.data.caveat],
        "span": [project.y.name, str(project.y.index[0]), str(project.y.index[-1])],
        "test": [project.test_length, project.origins, project.step],
        "fill": project.treatment.fill,
        "shocks": [[s.first, s.last, s.action, s.label] for s in project.treatment.shocks],
        "grouping": bench.model.groups
        and _candidate(bench.model)
        | {"names": [*map(str, GroupingResult.of(project).split.names)]},
        "candidates": {kept.name: _candidate(kept.spec) for kept in project.candidates},
        "compared": list(project.compared),
        "scenarios": {scenario.name: _table(scenario.drivers) for scenario in project.scenarios},
        "model": project.model,
        "text": [
            project.setup.title,
            project.quantity.unit,
            project.setup.notes,
            briefing.source,
            briefing.language,
        ],
        "target": target and [target.value, target.year, target.at_most],
        "issued": _table(latest(project).table),
    }


def _table(dataset):
    return str(dataset.table.index[0]), dataset.table.to_dict("list")


def _method(spec):
    return getattr(spec, "rule", spec.kind)


def _candidate(spec):
    if spec.kind == "svr-drivers":
        return {"drivers": list(spec.drivers), "form": spec.form}
    return {
        "window": spec.window,
        "names": list(spec.names),
        "groups": [list(group) for group in spec.groups],
        "partners": [_method(partner) for partner in spec.partners],
        "remainder": _method(spec.remainder),
    }
