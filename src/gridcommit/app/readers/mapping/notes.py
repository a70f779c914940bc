"""What a reader has to say about a file, with the objects that share a remark gathered in one sentence."""

from dataclasses import dataclass

from gridcommit.app.intake.errors import Fault, shorten

MOST_NAMES = 5


@dataclass(frozen=True, slots=True)
class Origin:
    """An object of the file, in the file's own words. One with no name is a section, or the file itself."""

    kind: str
    name: str | None = None
    pointer: str = ""

    def fault(self, remark: str) -> Fault:
        return Fault(_sentence(self.kind, [self.name], remark), self.pointer)


class Notes:
    def __init__(self) -> None:
        self._origins: dict[tuple[str, str], dict[Origin, None]] = {}

    def add(self, origin: Origin, remark: str) -> None:
        self._origins.setdefault((origin.kind, remark), {})[origin] = None

    def gathered(self) -> list[Fault]:
        return [
            Fault(_sentence(kind, [origin.name for origin in origins], remark), next(iter(origins)).pointer)
            for (kind, remark), origins in self._origins.items()
        ]


def listing(names: list[str], most: int = MOST_NAMES) -> str:
    """As in "a, b, c, d, e and 12 more"."""
    rest = f" and {len(names) - most:,} more" if len(names) > most else ""
    return ", ".join(map(shorten, names[:most])) + rest


def _sentence(kind: str, names: list[str | None], remark: str) -> str:
    named = [name for name in names if name is not None]
    who = f"{_plural(kind) if len(named) > 1 else kind} {listing(named)}".strip()
    sentence = f"{who}: {remark}." if who else f"{remark}."
    return sentence[0].upper() + sentence[1:]


def _plural(kind: str) -> str:
    if kind.endswith(("gen", "gencost", "storage")):
        return kind
    if kind.endswith("y"):
        return kind[:-1] + "ies"
    return kind + ("es" if kind.endswith(("s", "ch")) else "s")
