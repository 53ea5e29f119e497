"""The base of every frozen, validated value: model specifications and the project."""

from typing import Any, Self

from pydantic import BaseModel, ConfigDict, ValidationError

from forecasting.core.errors import InputError
from forecasting.core.messages import Message, joined, msg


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
        """A validated copy with some fields changed."""
        return self.build(**(dict(self) | changes))


def explain(error: ValidationError, known: list[str]) -> Message:
    """The first problem in a validation error, naming the setting and its value."""
    problem = error.errors()[0]
    name = ".".join(str(part) for part in problem["loc"] if isinstance(part, str))
    if problem["type"] == "extra_forbidden":
        return msg(
            "There is no setting {name!r}. The settings are: {known}.", name=name, known=list(known)
        )
    if problem["type"] == "value_error":
        cause = problem["ctx"]["error"]
        return cause.message if isinstance(cause, InputError) else joined([str(cause)])
    if problem["type"] == "missing":
        return msg("The setting {name!r} is missing.", name=name)
    return msg(
        "{name}={value!r:.60} cannot be used. {rule}.",
        name=name,
        value=problem["input"],
        rule=problem["msg"],
    )
