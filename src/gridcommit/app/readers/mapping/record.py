"""One object of another tool's file. Its values are checked as they are read, and those never read are known."""

import math
from collections.abc import Container, Iterator
from typing import Any, NoReturn, Self

from gridcommit.app.intake.errors import InputError, pointer_to, shorten
from gridcommit.app.intake.wording import show
from gridcommit.app.readers.mapping.conversion import Conversion, Part, Words
from gridcommit.app.readers.mapping.notes import Origin, listing
from gridcommit.app.readers.mapping.series import Series, highest, varies

LARGEST = 1e100  # products of a few values stay finite
MOST_KEYS = 20


class Record:
    """A getter with no default requires its key. Null is the same as absent."""

    def __init__(self, conversion: Conversion, origin: Origin, values: Any) -> None:
        self.conversion, self.origin, self.name = conversion, origin, origin.name or ""
        if not isinstance(values, dict):
            self.refuse(f"it must be an object, but is {show(values)}")
        self.values: dict[str, Any] = values
        self._read: set[str] = set()

    def get(self, key: str, default: Any = None) -> Any:
        self._read.add(key)
        value = self.values.get(key)
        return default if value is None else value

    def has(self, key: str) -> bool:
        return self.get(key) is not None

    def require(self, key: str, default: Any = None) -> Any:
        if (value := self.get(key, default)) is None:
            self.refuse(f"`{key}` is required")
        return value

    def number(self, key: str, default: float | None = None) -> float:
        return self.as_number(key, self.require(key, default))

    def optional(self, key: str) -> float | None:
        return self.number(key) if self.has(key) else None

    def items(self, key: str, default: list[Any] | None = None) -> list[Any]:
        if not isinstance(values := self.require(key, default), list):
            self.refuse(f"`{key}` must be a list, but is {show(values)}")
        return values

    def numbers(self, key: str, default: list[float] | None = None) -> list[float]:
        return [self.as_number(key, value) for value in self.items(key, default)]

    def series(self, key: str, default: Series | None = None) -> Series:
        return self.as_series(key, self.require(key, default))

    def steady(self, key: str, default: float | None = None) -> float:
        """A value that the tool lets vary, and our model does not."""
        if varies(series := self.series(key, default)):
            self.lacks(f"change with time in `{key}`")
        return highest(series)

    def text(self, key: str, default: str | None = None) -> str:
        if type(value := self.require(key, default)) not in (str, int):
            self.refuse(f"`{key}` must be a string, but is {show(value)}")
        return str(value)

    def reference(self, key: str, known: Container[str], kind: str) -> str:
        if (name := self.text(key)) not in known:
            self.refuse(f"`{key}` is '{shorten(name)}', but there is no such {kind}")
        return name

    def as_number(self, key: str, value: Any) -> float:
        """True and false count as 1 and 0, as they do in the tools."""
        if not isinstance(value, int | float) or not (abs(value) <= LARGEST or abs(value) == math.inf):
            self.refuse(f"`{key}` must be a number, but is {show(value)}")
        return float(value)

    def as_series(self, key: str, value: Any) -> Series:
        if not isinstance(value, list):
            return self.as_number(key, value)
        if len(value) != self.conversion.periods:
            self.refuse(f"`{key}` has {len(value):,} values, but there are {self.conversion.periods:,} periods")
        return [self.as_number(key, each) for each in value]

    def section(self, key: str) -> Self:
        return type(self)(
            self.conversion, Origin(key, None, self.origin.pointer + pointer_to([key])), self.get(key, {})
        )

    def children(self, key: str, kind: str) -> Iterator[Self]:
        """The named objects under `key`. Once all are done with, the keys that were not read are noted."""
        section, unread = self.section(key), {}
        for name, values in section.values.items():
            child = type(self)(self.conversion, Origin(kind, name, section.origin.pointer + pointer_to([name])), values)
            yield child
            if keys := child.unread():
                unread[child.origin] = keys
        self._note(list(unread), [key for keys in unread.values() for key in keys])

    def skip(self, *keys: str) -> None:
        """Pass over keys that are labels, or that other keys make idle."""
        self._read.update(keys)

    def unread(self) -> list[str]:
        return [key for key, value in self.values.items() if key not in self._read and value is not None]

    def note_unread(self) -> None:
        self._note([self.origin], self.unread())

    def _note(self, origins: list[Origin], keys: list[str]) -> None:
        names = listing([f"`{key}`" for key in dict.fromkeys(keys)], MOST_KEYS)
        for origin in origins if keys else ():
            self.conversion.ignored.add(origin, f"ignored {names}, which {self.conversion.tool} does not use here")

    def add(self, key: str, part: Part, words: Words | None = None) -> str:
        return self.conversion.add(key, part, self.origin, words)

    def warn(self, remark: str) -> None:
        self.conversion.differences.add(self.origin, remark)

    def leave_out(self, reason: str) -> None:
        self.skip(*self.values)
        self.conversion.ignored.add(self.origin, f"left out, as {reason}")

    def lacks(self, feature: str) -> None:
        """Reading goes on, so that one refusal names all that is beyond our model."""
        self.conversion.unsupported.add(self.origin, f"{feature} is beyond gridcommit's model")

    def refuse(self, reason: str) -> NoReturn:
        raise InputError([self.origin.fault(reason)])
