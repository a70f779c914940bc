"""A polynomial in one cell, such as 150 + 8.5P + 0.002P^2."""

import re
import unicodedata

from gridcommit.app.tables.cells.sheet import quote
from gridcommit.app.tables.columns.row import Row

_TERM = re.compile(
    r"([-+]?)((?:\d+\.?\d*|\.\d+)(?:e[-+]?\d{1,2})?)?\*?(?:(pg?|x|mw)(?:(?:\^|\*\*)?([12]))?)?(?=[-+]|$)"
)


def read_equation(row: Row, key: str) -> list[float]:
    """The constant, linear and quadratic coefficients."""
    written = row.text(key) or ""
    text = re.sub(r"\s", "", unicodedata.normalize("NFKC", written[:200])).lower().replace("−", "-")
    coefficients, at = [0.0, 0.0, 0.0], 0
    while at < len(text):
        term = _TERM.match(text, at)
        if term is None or not (term[2] or term[3]):
            row.fail(key, f"{quote(written)} is not an equation such as 150 + 8.5P + 0.002P^2.")
        coefficients[int(term[4] or 1) if term[3] else 0] += float(term[1] + (term[2] or "1"))
        at = term.end()
    return coefficients
