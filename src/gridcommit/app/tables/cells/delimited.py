"""Text files: their encoding, and what separates their cells."""

import csv
import io
import re
from collections.abc import Iterator
from dataclasses import replace

from gridcommit.app.tables.cells.encoding import decode
from gridcommit.app.tables.cells.sheet import Sheet
from gridcommit.app.tables.spelling.numbers import spelled

_SEPARATORS = ("\t", ";", ",", "|")
_ONE_COLUMN = "\0"
_SAMPLE_CHARACTERS = 100_000
# Code fences, and the rules that Markdown and plain-text tables draw under a header.
_DECORATION = re.compile(r"^(?:```\w*|(?=.*(?:---|===))[-=+|: ]+)[ \t]*$", re.MULTILINE)


def read_delimited(blank: Sheet, content: bytes) -> Sheet:
    text = decode(blank, content).lstrip("\ufeff").rstrip("\x1a").replace("\r\n", "\n").replace("\r", "\n")
    if "\0" in text:
        blank.fail("this is not a CSV, TSV, XLSX, XLS or ODS file.")
    if text.count("\n") > blank.most_cells:
        blank.fail_size()
    text = _DECORATION.sub("", text)
    if declared := re.match(r'"?sep=(.)"?[;,\t ]*(?=\n)', text, re.IGNORECASE):
        separator, text = declared[1], text[declared.end() :]
    else:
        separator = _sniff(text[:_SAMPLE_CHARACTERS])
    if text.count(separator) > blank.most_cells:
        blank.fail_size()
    lines: list[tuple[int, list[str | None]]] = []
    try:
        for number, cells in enumerate(_split(text, separator), 1):
            lines.append((number, [cell.strip() or None for cell in cells]))
    except (csv.Error, ValueError):
        blank.fail(f"row {len(lines) + 1} cannot be split into cells. Look for a quote that is never closed.")
    for number, line in lines:
        if any(cell and cell.count("\n") > 1 and cell.count(separator) >= 2 * len(line) > 0 for cell in line):
            blank.fail(f"row {number} opens a quote that swallows the rows below it.")
    return replace(blank, separator=separator).filled(lines)


def _split(text: str, separator: str) -> Iterator[list[str]]:
    if separator == " ":
        text = re.sub(r"[ \t]+", " ", text)
    return csv.reader(io.StringIO(text), delimiter=separator, skipinitialspace=True)


def _sniff(sample: str) -> str:
    """The separator that leaves the most numbers whole. Counting separators would fall for decimal commas."""
    lines = [line.strip() for line in sample.split("\n") if line.strip()]
    if _one_column(lines):
        return _ONE_COLUMN
    best = max(_SEPARATORS, key=lambda separator: _score(sample, separator))
    return " " if _score(sample, best)[0] == 0 < _score(sample, " ")[0] else best


def _score(sample: str, separator: str) -> tuple[int, int]:
    try:
        rows = [cells for cells in _split(sample, separator) if len(cells) > 1]
    except csv.Error:
        return 0, 0
    return sum(spelled(cell.strip()) is not None for cells in rows for cell in cells), len(rows)


def _one_column(lines: list[str]) -> bool:
    """Whether lines such as `700,5` or `1 100` are one number each."""
    numbers = [line for line in lines if spelled(line.strip('"'))]
    if not numbers or len(numbers) < len(lines) / 2:
        return False
    parted = [re.split(r"[, ](?=\d)", line) for line in numbers if not line.startswith('"')]
    header = lines[: lines.index(numbers[0])][-1:]
    if all(len(parts) == 1 for parts in parted):
        return not any(line.endswith(",") for line in numbers)
    if len(numbers) == 1 or any("," in line for line in header):
        return False
    counts = [[str(start + step) for step in range(len(parted))] for start in (0, 1)]
    if [parts[0] for parts in parted] in counts:
        return False
    return bool(header) or any(len(parts) == 1 for parts in parted)
