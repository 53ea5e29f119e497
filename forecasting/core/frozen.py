"""The base of every frozen, validated value: model specifications and the project."""

from typing import Any, Self

from pydantic import BaseModel, ConfigDict, ValidationError

from forecasting.core.errors import InputError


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


def explain(error: ValidationError, known: list[str]) -> str:
    """The first problem in a validation error, naming the setting and its value."""
    problem = error.errors()[0]
    name = ".".join(str(part) for part in problem["loc"] if isinstance(part, str))
    if problem["type"] == "extra_forbidden":
        return f"There is no setting {name!r}. The settings are: {', '.join(known)}."
    if problem["type"] == "value_error":
        return str(problem["ctx"]["error"])
    if problem["type"] == "missing":
        return f"The setting {name!r} is missing."
    return f"{name}={problem['input']!r:.60} cannot be used. {problem['msg']}."
