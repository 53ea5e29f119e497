"""How the names `ssa` and `sequential` turn settings into a `BasicSsa` or a `TwoStageSsa`.

This is the one place where the class is chosen. `settings_of` goes the other way, so that a model
can be copied with other settings, edited in a form, or written as a program.
"""

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from typing import Any

from pydantic import Field
from pydantic.fields import FieldInfo

from forecasting.core.errors import InputError
from forecasting.core.frozen import Frozen
from forecasting.core.messages import N_
from forecasting.models.base import AnySpec, Spec
from forecasting.models.hybrids.basic import BasicSsa
from forecasting.models.hybrids.ssa_hybrid import SsaHybrid
from forecasting.models.hybrids.two_stage import TwoStageSsa

_SEQUENTIAL_WINDOW_SEASONS = 5


@dataclass(frozen=True)
class Constructor:
    """A way to make a model from the settings that `fc.model` takes."""

    title: str
    fields: Mapping[str, FieldInfo]
    build: Callable[..., Spec]

    @classmethod
    def of_class(cls, model: type[Spec]) -> "Constructor":
        return cls(model.title, model.model_fields, model.build)


class _DesignSetting(Frozen):
    steady: bool | None = Field(
        None,
        description="`True` for two-stage SSA and `False` for basic SSA, as in the papers. By "
        "default `window`, `groups`, `joint`, `unmix` or `bands` asks for basic SSA.",
    )


class _SequentialSettings(Frozen):
    partner: AnySpec = Field(title=N_("Partner"), description=N_("Forecasts the adjusted series."))
    window: int | None = Field(
        None,
        ge=2,
        title=N_("Window"),
        description=N_("For finding the seasons: up to five of them."),
    )
    memory: float | None = Field(
        0.0,
        ge=0,
        le=1,
        title=N_("Memory of the seasons"),
        description=N_(
            "0 repeats the last cycle. At 0.6, each earlier one counts 0.6 times the next."
        ),
    )


def ssa_model(**settings: Any) -> SsaHybrid:
    """Return the model that the name `ssa` gives with these settings.

    `steady` chooses the class. Without it, a window or groups ask for basic SSA.
    """
    _refuse_unknown(settings, SSA)
    steady = _DesignSetting.build(steady=settings.pop("steady", None)).steady
    basis = settings.pop("basis", None)
    model = TwoStageSsa.build(**settings)
    if steady is None and not _asks_for_basic(model):
        return model.but(named_as="ssa")
    if steady:
        return model
    for name, field in TwoStageSsa.model_fields.items():
        if name not in SsaHybrid.model_fields and getattr(model, name) != field.default:
            raise InputError("The setting {name!r} needs steady=True.", name=name)
    shared = {name: getattr(model, name) for name in SsaHybrid.model_fields}
    return BasicSsa.build(**shared, basis=basis, keep_groups=steady is False)


def sequential_model(**settings: Any) -> TwoStageSsa:
    """Return the model that the names `sequential` and `ssa-ets` give with these settings.

    On logs, the seasons are found at a window of up to five of them, and are repeated. The partner
    forecasts the trend with the remainder. With neither a window nor a memory, which is how
    `ssa-ets` starts, it is the default design with that partner.
    """
    _refuse_unknown(settings, SEQUENTIAL)
    common = {name: settings.pop(name) for name in Spec.model_fields if name in settings}
    given = _SequentialSettings.build(**settings)
    model = TwoStageSsa.build(
        **common, named_as="ssa-ets" if given.memory is None else "sequential"
    )
    if given.window is None and given.memory is None:
        # Settings that were given for an adjusted series, such as ratios, may not suit a cycle.
        if given.partner.model_dump(exclude_defaults=True):
            return model.but(trend_partner=given.partner)
        return model.but(partner=given.partner)
    return model.but(
        trend_partner=given.partner,
        window=given.window,
        memory=given.memory or 0.0,
        seasons_in_window=_SEQUENTIAL_WINDOW_SEASONS,
        straighten=False,
        remainder_to="trend",
        find_long_cycle=False,
        prefer_logs=True,
    )


SSA = Constructor(
    SsaHybrid.title,
    {
        **SsaHybrid.model_fields,
        **_DesignSetting.model_fields,
        **{name: field for name, field in TwoStageSsa.model_fields.items() if name != "named_as"},
        "basis": BasicSsa.model_fields["basis"],
    },
    ssa_model,
)
SEQUENTIAL = Constructor(
    N_("Sequential SSA hybrid"),
    {**Spec.model_fields, **_SequentialSettings.model_fields},
    sequential_model,
)


def constructor_of(spec: Spec) -> Constructor:
    """Return the constructor whose settings describe any model."""
    if not isinstance(spec, SsaHybrid):
        return Constructor.of_class(type(spec))
    return SEQUENTIAL if _sequential_settings(spec) else SSA


def settings_of(spec: Spec) -> dict[str, Any]:
    """Return the settings from which `constructor_of(spec)` builds `spec`."""
    if not isinstance(spec, SsaHybrid):
        return dict(spec)
    if sequential := _sequential_settings(spec):
        return sequential
    settings = {name: getattr(spec, name, field.default) for name, field in SSA.fields.items()}
    if isinstance(spec, TwoStageSsa):
        follows_settings = spec.named_as == "ssa" and not _asks_for_basic(spec)
        return settings | {"steady": None if follows_settings else True}
    assert isinstance(spec, BasicSsa)
    follows_settings = not spec.keep_groups and _asks_for_basic(spec)
    return settings | {"steady": None if follows_settings else False}


def _sequential_settings(model: SsaHybrid) -> dict[str, Any] | None:
    """Return the settings of `sequential_model` that give `model`, if it came from there."""
    if not isinstance(model, TwoStageSsa) or model.named_as not in ("sequential", "ssa-ets"):
        return None
    settings = {name: getattr(model, name) for name in SEQUENTIAL.fields}
    settings["partner"] = model.partner_of_trend
    if model.named_as == "ssa-ets":
        settings["memory"] = None
    return settings if sequential_model(**settings) == model else None


def _asks_for_basic(model: SsaHybrid) -> bool:
    return model.groups is not None or any((model.window, model.joint, model.unmix, model.bands))


def _refuse_unknown(settings: Mapping[str, Any], constructor: Constructor) -> None:
    for name in settings:
        if name not in constructor.fields:
            raise InputError(
                "There is no setting {name!r}. The settings are: {known}.",
                name=name,
                known=list(constructor.fields),
            )
