"""Takes a column's header apart into a name and a unit of measure."""

import re
import unicodedata
from collections.abc import Iterator
from functools import lru_cache
from typing import NamedTuple

from gridcommit.app.tables.spelling.measures import Measure, measure, names_a_unit

_LONGEST = 300
_BRACKET = re.compile(r"\((?:[^()]|\([^()]*\))*\)|\[[^\[\]]*\]|\{[^{}]*\}")
_BOUNDARY = re.compile(
    r"(?<=[\s_,:.-])(?=\S)|(?=/)|(?<=[a-z\d])(?=[A-Z])|(?<=\w)(?=[$€£%])"
    r"|(?<=[a-z]{2})(?=(?:[kmg]wh?|hrs|hours)$)"
)
_GREEK = str.maketrans({"α": "alpha", "β": "beta", "γ": "gamma", "&": "", "ß": "ss"})


class Header(NamedTuple):
    name: str
    measure: Measure | None
    remark: str
    """What stood in brackets, but is no unit."""


def squash(text: str) -> str:
    """In lower case, without accents, spaces or punctuation: `Min. up-time` is `minuptime`."""
    plain = unicodedata.normalize("NFKD", text[:_LONGEST].lower().translate(_GREEK))
    return "".join(sign for sign in plain if sign.isalnum() or sign in "%$€£₹¥")


def words(text: str) -> list[str]:
    """The words and numbers of a header: `309_WindFarm` has `309`, `wind` and `farm`."""
    parted = re.sub(r"(?<=[a-z]{2})(?=[A-Z])", " ", text[:_LONGEST])
    return [squash(word) for word in re.findall(r"[^\W\d_]+|\d+", parted)]


def readings(title: str) -> Iterator[Header]:
    """Each way to part a header into name and unit, the longest name first. A unit in brackets wins."""
    title = " ".join(title[:_LONGEST].split())
    insides = [found[1:-1].strip() for found in _BRACKET.findall(title)]
    bracketed = next(filter(None, map(measure, reversed(insides))), None)
    remark = " ".join(inside for inside in insides if not measure(inside) and inside.strip("-– "))
    name = _BRACKET.sub(" ", title).strip()
    yield Header(name, bracketed, remark)
    for boundary in reversed(list(_BOUNDARY.finditer(name))):
        # In "Ramp MW/min" and "Cost €/MWh" the stroke belongs to the unit, and parts nothing.
        within = boundary.start() and name[boundary.start()] == "/" and measure(name[: boundary.start()].split()[-1])
        if not within and (unit := measure(name[boundary.start() :])):
            yield Header(name[: boundary.start()].rstrip(" _,/:.-"), bracketed or unit, remark)


@lru_cache(maxsize=1024)
def free_header(title: str) -> Header:
    """The reading of a header whose name may be anything, such as a region's: `Zone D` is not in days."""
    whole, *parted = readings(title)
    if (
        not whole.measure
        and whole.name.lower() not in ("w", "we")
        and (unit := measure(whole.name))
        and (unit.dimension.power or unit.dimension.share)
    ):
        return Header("", unit, whole.remark)
    for header in reversed(parted):
        tail = whole.name[len(header.name) :].strip(" _,/:.-")
        unit = measure(tail)
        if unit and not (header.name.endswith(("k", "K")) and tail.startswith("W") and tail != tail.title()):
            money_or_power = unit.currency or unit.dimension.power or unit.dimension.share
            if money_or_power and len(tail) + (not tail.isalpha()) > 1 and tail.lower() not in ("we", "mu", "rs", "kr"):
                return header
    return whole


def stated_unit(title: str) -> str:
    """The words of a header that give its unit, known or not."""
    insides = (found[1:-1].strip() for found in _BRACKET.findall(title[:_LONGEST]))
    if units := [inside for inside in insides if measure(inside) or names_a_unit(inside)]:
        return str(units[0])
    header = free_header(title)
    return _BRACKET.sub(" ", title).strip()[len(header.name) :].strip(" _,:.-") if header.measure else ""
