"""The catalogue maps model names to specifications. A model listed here is offered everywhere."""

from collections.abc import Mapping
from dataclasses import dataclass
from difflib import get_close_matches
from typing import Any, Literal

from forecasting.core.errors import InputError
from forecasting.core.messages import Text, identifier, joined, msg, named
from forecasting.models.auto.spec import Auto
from forecasting.models.base import Spec
from forecasting.models.combination import Combination
from forecasting.models.drivers.svr import DriverSvr
from forecasting.models.ets import Ets
from forecasting.models.hybrids.basic import BasicSsa
from forecasting.models.hybrids.constructors import (
    SEQUENTIAL,
    Constructor,
    constructor_of,
    sequential_model,
    settings_of,
    ssa_model,
)
from forecasting.models.hybrids.recurrence import Recurrence
from forecasting.models.hybrids.residual import ResidualHybrid
from forecasting.models.hybrids.ssa_hybrid import SsaHybrid
from forecasting.models.learners.elm import Elm
from forecasting.models.learners.mlp import Mlp
from forecasting.models.learners.svr import Svr
from forecasting.models.naive import SeasonalNaive
from forecasting.models.sarima import Sarima
from forecasting.models.tbats import Tbats
from forecasting.models.theta import Theta
from forecasting.models.wfts import Wfts
from forecasting.preparation.treatment import UNTREATED, Treatment


@dataclass(frozen=True)
class CatalogueEntry:
    """A model under its name in the catalogue. Those of the family "single" are also partners."""

    name: str  # in English: a stored forecast and a combination keep it
    family: Literal["single", "ssa", "component", "residual", "recommended"]
    spec: Spec

    @property
    def title(self) -> Text:
        return named(self.name)


_RULES: tuple[Any, ...] = ("chen", "yu", "cheng", "lee")

CATALOGUE: dict[str, CatalogueEntry] = {
    "auto": CatalogueEntry(identifier("Recommended combination"), "recommended", Auto()),
    "snaive": CatalogueEntry(identifier("Seasonal naive"), "single", SeasonalNaive()),
    "ets": CatalogueEntry("ETS", "single", Ets()),
    "theta": CatalogueEntry("Theta", "single", Theta()),
    "sarima": CatalogueEntry("SARIMA", "single", Sarima()),
    "tbats": CatalogueEntry("TBATS", "single", Tbats()),
    "elm": CatalogueEntry("ELM", "single", Elm()),
    "mlp": CatalogueEntry("MLP", "single", Mlp()),
    "svr": CatalogueEntry("SVR", "single", Svr()),
    **{f"wfts-{r}": CatalogueEntry(f"WFTS {r.title()}", "single", Wfts(rule=r)) for r in _RULES},
    "ssa": CatalogueEntry(identifier("Two-stage SSA"), "ssa", ssa_model()),
    "ssa-vector": CatalogueEntry(
        identifier("Two-stage SSA, vector"), "ssa", ssa_model(partner=Recurrence(method="vector"))
    ),
    **{
        f"ssa-{partner.kind}": CatalogueEntry(name, "component", ssa_model(partner=partner))
        for name, partner in (
            (identifier("Two-stage SSA + ELM"), Elm()),
            (identifier("Two-stage SSA + TBATS"), Tbats()),
            (identifier("Two-stage SSA + MLP"), Mlp()),
            (identifier("Two-stage SSA + SVR"), Svr()),
            (identifier("Two-stage SSA + SARIMA"), Sarima()),
        )
    },
    "ssa-ets": CatalogueEntry(
        identifier("Two-stage SSA + ETS"), "component", sequential_model(partner=Ets(), memory=None)
    ),
    **{
        f"ssa-wfts-{rule}": CatalogueEntry(
            name, "residual", ResidualHybrid(base=ssa_model(), partner=Wfts(rule=rule))
        )
        for rule, name in zip(
            _RULES,
            (
                identifier("Two-stage SSA + WFTS Chen on errors"),
                identifier("Two-stage SSA + WFTS Yu on errors"),
                identifier("Two-stage SSA + WFTS Cheng on errors"),
                identifier("Two-stage SSA + WFTS Lee on errors"),
            ),
            strict=True,
        )
    },
    **{
        f"sarima-{partner.kind}": CatalogueEntry(
            name, "residual", ResidualHybrid(base=Sarima(), partner=partner, seasonal_index=True)
        )
        for name, partner in (
            (identifier("SARIMA + ELM on errors"), Elm()),
            (identifier("SARIMA + MLP on errors"), Mlp()),
        )
    },
}

# What may continue an SSA group besides the single models.
CONTINUATIONS: dict[str, CatalogueEntry] = {
    "recurrent": CatalogueEntry(identifier("SSA recurrence"), "ssa", Recurrence()),
    "vector": CatalogueEntry(identifier("SSA vector method"), "ssa", Recurrence(method="vector")),
}
PARTNERS = {name: entry for name, entry in CATALOGUE.items() if entry.family == "single"}

# Models that are nothing until their parts or drivers are named.
BUILT_FROM_PARTS = {
    "residual": Constructor.of_class(ResidualHybrid),
    "sequential": SEQUENTIAL,
    "combination": Constructor.of_class(Combination),
    "svr-drivers": Constructor.of_class(DriverSvr),
}
_FINDING_SHOCKS = Treatment(find_shocks=True)
_HOLDS_ONE, _HOLDS_MANY = ("base", "partner", "remainder", "trend_partner"), ("partners", "members")


def model(name: str | Spec, **options: Any) -> Spec:
    """Return the specification of a named model, with any settings changed.

    Args:
        name: A name in the catalogue, or a specification to copy.
        **options: The settings to change. docs/settings.md lists them.

    A named model treats clear shocks unless it is given ``treatment={"find_shocks": False}``.
    Seasonal naive and the papers' SSA do so only if asked.

    A setting of a hybrid's base or partner can be given directly, and a partner by name::

        model("ssa", window=59, groups=[[1], [2, 3]])
        model("ssa-elm", nodes=20, remainder="wfts-lee")
        model("residual", base="ets", partner="elm")
    """
    spec = _built(name, options)
    given = options.get("treatment")
    if isinstance(given, Mapping):
        is_open = "find_shocks" not in given
    elif isinstance(name, Spec):  # new settings may have made it the papers' SSA
        is_open = given is None and name.treatment == _FINDING_SHOCKS and finds_shocks(name)
    else:
        is_open = given is None
    if not is_open:
        return spec
    return spec.but(treatment=spec.treatment.but(find_shocks=finds_shocks(spec)))


def finds_shocks(spec: Spec) -> bool:
    """Return whether `model` sets a model's treatment to find shocks, unless told otherwise.

    The baseline and the papers' SSA see the values as published, and `Auto` has a setting of its
    own. A model that holds one with a treatment leaves the shocks to that one.
    """
    if any(held.treatment != UNTREATED for held in spec.everything() if held is not spec):
        return False
    if isinstance(spec, ResidualHybrid):
        return finds_shocks(spec.base)
    return not isinstance(spec, SeasonalNaive | BasicSsa | Auto)


def _built(name: str | Spec, options: dict[str, Any]) -> Spec:
    options = dict(options)
    for key, value in options.items():
        if key in _HOLDS_ONE and value is not None:
            options[key] = _held(value)
        elif key in _HOLDS_MANY and isinstance(value, list | tuple):
            options[key] = tuple(map(_held, value))
    if isinstance(name, Spec):
        return _with_options(name, options)
    if isinstance(name, str) and name in BUILT_FROM_PARTS:
        return BUILT_FROM_PARTS[name].build(**options)
    return _with_options(_entry(name).spec, options)


def _held(name: str | Spec) -> Spec:
    """Return a model that goes inside another, which decides for both whether shocks are found."""
    spec = _built(name, {})
    return spec.but(treatment=UNTREATED) if spec.treatment == _FINDING_SHOCKS else spec


def label_of(spec: Spec) -> str:
    """Return the catalogue name nearest to a specification: ``ssa`` for SSA with any window."""
    named = {name: entry.spec for name, entry in (CATALOGUE | CONTINUATIONS).items()}
    outline = _outline(spec)
    return next((name for name, other in named.items() if _outline(other) == outline), outline)


def title_of(spec: Spec) -> Text:
    """Return a name that says what a model holds.

    Names such as SSA-ELM are the papers', and go only to a model of a paper's design.
    """
    if isinstance(spec, SsaHybrid):
        held = [each for each in spec.all_partners if not isinstance(each, Recurrence)]
        held += filter(None, [spec.remainder])
        partners = joined(dict.fromkeys(map(title_of, held)), "/") if held else ""
        if isinstance(spec, BasicSsa):
            return joined(["SSA", partners], "-")
        if partners:
            return joined([CATALOGUE["ssa"].title, partners], " + ")
    if isinstance(spec, ResidualHybrid):
        base, partner = title_of(spec.base), title_of(spec.partner)
        if _is_papers_hybrid(spec):
            return joined([base, partner], "-")
        return msg("{base} + {partner} on errors", base=base, partner=partner)
    entry = (CATALOGUE | CONTINUATIONS).get(label_of(spec))
    return entry.title if entry else msg(constructor_of(spec).title)


def _is_papers_hybrid(spec: ResidualHybrid) -> bool:
    """Return whether a hybrid is SSA-WFTS, or SARIMA-ELM or SARIMA-MLP, which take no logs."""
    if isinstance(spec.base, BasicSsa):
        return isinstance(spec.partner, Wfts)
    is_plain_sarima = isinstance(spec.base, Sarima) and spec.base.transform == "none"
    return is_plain_sarima and spec.seasonal_index and isinstance(spec.partner, Elm | Mlp)


def _outline(spec: Spec) -> str:
    """Return a text that names a model's structure and partners, but none of its settings."""
    if constructor_of(spec) is SEQUENTIAL:
        return f"sequential-{_outline(settings_of(spec)['partner'])}"
    if isinstance(spec, SsaHybrid):
        partners = dict.fromkeys(map(_outline, spec.all_partners))
        rest = [_outline(spec.remainder)] if spec.remainder else []
        return "+".join(["ssa-" + "/".join(partners), *rest])
    if isinstance(spec, ResidualHybrid):
        return f"{_outline(spec.base)}+{_outline(spec.partner)}"
    if isinstance(spec, Wfts):
        return f"wfts-{spec.rule}"
    return spec.method if isinstance(spec, Recurrence) else spec.kind


def _entry(name: Any) -> CatalogueEntry:
    entries = CATALOGUE | CONTINUATIONS
    key = name.strip().lower() if isinstance(name, str) else ""
    if key in entries:
        return entries[key]
    missing = msg("There is no model {name!r}.", name=name)
    hints = [msg("Did you mean {name!r}?", name=n) for n in get_close_matches(key, CATALOGUE, 1)]
    known = msg("The models are: {names}.", names=[*CATALOGUE])
    raise InputError(joined([missing, *hints, known]))


def _with_options(spec: Spec, options: dict[str, Any]) -> Spec:
    """Change settings, passing those that a hybrid lacks on to the models that it holds."""
    settings = settings_of(spec)
    own = {key: value for key, value in options.items() if key in settings}
    for slot in _HOLDS_ONE:
        inner = (settings | own).get(slot)
        if inner is not None:
            passed = {k: v for k, v in options.items() if k not in own and _takes(inner, k)}
            options = {k: v for k, v in options.items() if k not in passed}
            own[slot] = _with_options(inner, passed)
    return constructor_of(spec).build(**(settings | options | own))


def _takes(spec: Spec, setting: str) -> bool:
    """Return whether a model, or one that it holds, has a setting."""
    settings = settings_of(spec)
    inner = filter(None, map(settings.get, _HOLDS_ONE))
    return setting in settings or any(_takes(held, setting) for held in inner)
