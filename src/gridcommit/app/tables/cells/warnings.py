"""The warnings of one form: like ones grouped, and the gravest first."""

from enum import IntEnum

MOST_WARNINGS = 100


class Gravity(IntEnum):
    GRAVE = 0
    """The problem is likely not the one that was meant."""
    GUESS = 1
    """Something was assumed."""
    ASIDE = 2
    """Something was passed over, or plainly converted."""


class Warnings:
    def __init__(self) -> None:
        self._subjects: dict[tuple[Gravity, str, str], dict[str, None]] = {}

    def add(self, text: str, gravity: Gravity = Gravity.GUESS, place: str = "", subject: str = "") -> None:
        """The same `text` about several subjects in one place is given once."""
        self._subjects.setdefault((gravity, place, text), {})[subject] = None

    def ranked(self) -> list[str]:
        keys = sorted(self._subjects, key=lambda key: key[0])
        texts = list(dict.fromkeys(_sentence(*key[1:], list(self._subjects[key])) for key in keys))
        more = len(texts) - MOST_WARNINGS
        return texts if more <= 0 else [*texts[:MOST_WARNINGS], f"There are {more} more warnings, none graver."]


def _sentence(place: str, text: str, subjects: list[str]) -> str:
    first, *others = subjects
    sentence = f"{place}: " * bool(place) + f"{first} " * bool(first) + text
    if not others:
        return sentence
    more = f" and {len(others) - 3} more" if len(others) > 3 else ""
    return f"{sentence} The same holds for {', '.join(others[:3])}{more}."
