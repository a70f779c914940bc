"""The kinds of value that a job is made of, each with its range."""

from typing import Annotated, Any, NoReturn, TypeVar

from pydantic import AfterValidator, BaseModel, ConfigDict, Discriminator, Field, Tag, model_validator
from pydantic_core import PydanticCustomError

# Past these magnitudes, double precision cannot keep a schedule within a fraction of a kW.
MAX_MW = 1e7
MAX_MWH = 1e10
MAX_MONEY = 1e12
MAX_HOURS = 1e9


def refuse(reason: str, *path: str | int) -> NoReturn:
    """Fail validation. `path` leads from the model being validated to the value at fault."""
    raise PydanticCustomError("rule", "{reason}", {"reason": reason, "path": path})


def _storable(text: str) -> str:
    if "\0" in text:
        refuse("must not contain a NUL character")
    return text


def _shape(value: object) -> str:
    return "[list]" if isinstance(value, list) else "[number]"


Mw = Annotated[float, Field(strict=True, ge=0, le=MAX_MW, allow_inf_nan=False)]
# People write a huge number for "no limit", so a limit may be far above any output.
LimitMw = Annotated[float, Field(strict=True, ge=0, le=1e30, allow_inf_nan=False)]
Hours = Annotated[float, Field(strict=True, ge=0, le=MAX_HOURS, allow_inf_nan=False)]
SignedHours = Annotated[float, Field(strict=True, ge=-MAX_HOURS, le=MAX_HOURS, allow_inf_nan=False)]
Money = Annotated[float, Field(strict=True, ge=0, le=MAX_MONEY, allow_inf_nan=False)]
SignedMoney = Annotated[float, Field(strict=True, ge=-MAX_MONEY, le=MAX_MONEY, allow_inf_nan=False)]
Fraction = Annotated[float, Field(strict=True, ge=0, le=1, allow_inf_nan=False)]
Flag = Annotated[bool, Field(strict=True)]
Name = Annotated[str, Field(strict=True, min_length=1, max_length=200), AfterValidator(_storable)]
Text = Annotated[str, Field(strict=True, max_length=1000), AfterValidator(_storable)]
Tags = Annotated[dict[Name, Text], Field(max_length=100)]
SignedMw = Annotated[float, Field(strict=True, ge=-MAX_MW, le=MAX_MW, allow_inf_nan=False)]
Mwh = Annotated[float, Field(strict=True, ge=0, le=MAX_MWH, allow_inf_nan=False)]
Efficiency = Annotated[float, Field(strict=True, gt=0, le=1, allow_inf_nan=False)]
Number = Annotated[float, Field(strict=True, ge=-1e15, le=1e15, allow_inf_nan=False)]

Value = TypeVar("Value")
# One value for all periods, or one for each.
SeriesOf = Annotated[
    Annotated[Value, Tag("[number]")] | Annotated[list[Value], Field(fail_fast=True), Tag("[list]")],
    Discriminator(_shape),
]
Series = SeriesOf[Mw]
PriceSeries = SeriesOf[SignedMoney]


class Input(BaseModel):
    """An object that a client sends: unknown keys are refused, and null means absent."""

    model_config = ConfigDict(extra="forbid", use_attribute_docstrings=True)

    @model_validator(mode="before")
    @classmethod
    def _drop_nulls(cls, data: Any) -> Any:
        if isinstance(data, dict) and None in data.values():
            return {key: value for key, value in data.items() if value is not None or key not in cls.model_fields}
        return data

    def as_given(self) -> dict[str, Any]:
        """The keys that were given, as JSON values. Validating them again gives an equal object."""
        return self.model_dump(mode="json", exclude_unset=True, exclude_none=True)

    def _refuse_both(self, key: str, *others: str) -> None:
        if key in self.model_fields_set:
            for other in others:
                if other in self.model_fields_set:
                    refuse(f"give {key} or {other}, not both", key)


class Answer(BaseModel):
    """An object that a client receives."""

    model_config = ConfigDict(use_attribute_docstrings=True)
