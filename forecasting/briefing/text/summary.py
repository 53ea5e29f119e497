"""A section's summary: its most important sentences, in about forty words."""

_MOST_WORDS = 44


def summary(*sentences: str) -> tuple[str, ...]:
    """Return as many sentences as fit, given the most important first. The first is always kept."""
    kept: list[str] = []
    for sentence in filter(None, sentences):
        if not kept or len(" ".join([*kept, sentence]).split()) <= _MOST_WORDS:
            kept.append(sentence)
    return tuple(kept)
