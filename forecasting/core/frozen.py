"""The base of every frozen, validated value: model specifications and the project."""

from collections.abc import Mapping
from typing import Any, Self

from pydantic import BaseModel, ConfigDict, ValidationError

from forecasting.core.errors import InputError
from forecasting.core.messages import Message, Text, joined, msg


class Frozen(BaseModel):
    """Immutable and hashable, so it serves as a cache key; JSON is its saved form."""

    model_config = ConfigDict(frozen=True, extra="forbid", allow_inf_nan=False, defer_build=True)

    @classmethod
    def build(cls, **fields: Any) -> Self:
        """Make a value from a user's settings; a bad one raises `InputError`."""
        try:
            return cls(**fields)
        except ValidationError as error:
            raise InputError(explain(error, list(cls.model_fields))) from None

    def but(self, **changes: Any) -> Self:
        """Return a validated copy with some fields changed."""
        return self.build(**(dict(self) | changes))


def explain(error: ValidationError, known: list[str]) -> Message:
    """Return the first problem in a validation error, naming the setting and its value."""
    problem = error.errors()[0]
    name = ".".join(str(part) for part in problem["loc"] if isinstance(part, str))
    if problem["type"] == "extra_forbidden":
        return msg(
            "There is no setting {name!r}. The settings are: {known}.", name=name, known=list(known)
        )
    if problem["type"] == "value_error":
        cause = problem["ctx"]["error"]
        return cause.message if isinstance(cause, InputError) else joined([str(cause)])
    if problem["type"] == "missing" and isinstance(problem["loc"][-1], str):
        return msg("The setting {name!r} is missing.", name=name)
    return msg(
        "{name}={value!r:.60} cannot be used. {rule}.",
        name=name,
        value=problem["input"],
        rule=_rule(problem),
    )


def _rule(problem: Mapping[str, Any]) -> Text:
    """Return the rule that a value breaks, in our words if we have any, else in pydantic's."""
    facts = problem.get("ctx", {})
    match problem["type"]:
        case "greater_than":
            return msg("It must be above {least:,.10g}", least=facts["gt"])
        case "greater_than_equal":
            return msg("It must be at least {least:,.10g}", least=facts["ge"])
        case "less_than":
            return msg("It must be below {most:,.10g}", most=facts["lt"])
        case "less_than_equal":
            return msg("It must be at most {most:,.10g}", most=facts["le"])
        case "int_from_float":
            return msg("It must be a whole number")
        case "too_long":
            return msg("It has too many values: the most is {most}", most=facts["max_length"])
        case "too_short" | "missing":
            return msg("It has too few values")
    return str(problem["msg"])
