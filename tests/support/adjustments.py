"""Making adjustments in few words."""

from forecasting.project.judgement.adjustment import Adjustment


def fall(name, start, depth, length=1):
    """A what-if that takes `depth` percent off, and fades."""
    terms = {"size": -depth, "in_percent": True, "length": length}
    return Adjustment(name=name, kind="fading", start=start, **terms)


def replay(name, start, changes, replay_from):
    terms = {"in_percent": True, "replay": changes, "replay_from": replay_from}
    return Adjustment(name=name, kind="replay", start=start, **terms)


def official(kind, start, size, length=1):
    """An official adjustment. A `size` such as "5%" is in percent."""
    terms = {"size": str(size).rstrip("%"), "in_percent": isinstance(size, str), "length": length}
    return Adjustment(name=f"{kind} {size}", kind=kind, start=str(start), use="official", **terms)
