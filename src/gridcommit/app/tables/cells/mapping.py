"""What the user says that a column is: `HEADER=MEANING` reads it as if it were headed MEANING."""

from collections.abc import Collection, Iterable
from dataclasses import dataclass

from gridcommit.app.intake.errors import MOST_FAULTS, Fault, InputError, shorten

IGNORE = "ignore"
_MOST_RULES = 1_000


@dataclass
class _Rule:
    text: str
    meaning: str
    used: bool = False


class ColumnMap:
    def __init__(self, lines: Iterable[str] = (), tables: Collection[str] = ()) -> None:
        """A line that starts with one of `tables` and a colon holds for that table alone."""
        self._rules: dict[tuple[str | None, str], _Rule] = {}
        for line in filter(None, map(str.strip, lines)):
            header, _, meaning = (side.strip() for side in line.rpartition("="))
            if not header or not meaning:
                raise InputError([_fault(line, "write HEADER=MEANING, such as ND=demand or Notes=ignore.")])
            table, colon, rest = header.partition(":")
            key = (table, _plain(rest)) if colon and table in tables else (None, _plain(header))
            if self._rules.setdefault(key, _Rule(line, meaning)).meaning != meaning:
                raise InputError([_fault(line, "that column already has another meaning.")])
            if len(self._rules) > _MOST_RULES:
                raise InputError([_fault(line, f"at most {_MOST_RULES:,} columns can be mapped.")])

    def meaning(self, table: str, header: str, place: str) -> str | None:
        """A rule for a place, such as column C, holds for a column with a header only if it names the table."""
        rule = self._rules.get((table, _plain(place))) or self._rule(table, header or place)
        if rule:
            rule.used = True
        return rule.meaning if rule else None

    def peek(self, table: str, header: str) -> str | None:
        """The same, for text that may not be a header."""
        rule = self._rule(table, header)
        return rule.meaning if rule else None

    def unused(self) -> list[Fault]:
        rules = (rule for rule in self._rules.values() if not rule.used)
        return [_fault(rule.text, "no table has a column of that header.") for rule in rules][:MOST_FAULTS]

    def _rule(self, table: str, header: str) -> _Rule | None:
        return self._rules.get((table, _plain(header))) or self._rules.get((None, _plain(header)))


def _plain(header: str) -> str:
    return " ".join(header.split()).casefold()


def _fault(line: str, reason: str) -> Fault:
    return Fault(f"Column mapping '{shorten(line)}': {reason}", "/column")
