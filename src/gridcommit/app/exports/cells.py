"""The rows of a worksheet as XML. A year is millions of cells, and XlsxWriter takes some 10 µs over each."""

import re
from collections.abc import Sequence
from datetime import datetime, timedelta
from functools import cache
from html import escape
from typing import NamedTuple

import orjson
from xlsxwriter.utility import xl_col_to_name

Value = str | float | bool | datetime | None
Row = Sequence[Value | list[float] | list[int]]
"""A list stands for a run of cells, and may only come last."""

MOST_ROWS, MOST_COLUMNS, MOST_LETTERS = 1_048_576, 16_384, 32_767
_DAY_ZERO = datetime(1899, 12, 30)
_FALSE_LEAP_DAY = 60  # Excel counts a 29 February 1900
# What XML cannot hold is written as _xHHHH_, and so is the first letter of any text that already looks like that.
_UNWRITABLE = re.compile("[\x00-\x08\x0b-\x1f\ud800-\udfff\ufffe\uffff]|_(?=x[0-9A-Fa-f]{4}_)")


class Styles(NamedTuple):
    """Indices among the workbook's styles. The first `labels` columns do not take the style of numbers."""

    number: int
    time: int
    labels: int


def row_xml(number: int, row: Row, styles: Styles) -> bytes:
    """`number` counts from 1."""
    cells, columns = [f'<row r="{number}">'], _columns()
    for at, value in enumerate(row):
        if isinstance(value, list):
            texts = orjson.dumps(value).decode()[1:-1].split(",") if value else []
            rest = f'{number}" s="{styles.number}"><v>'
            cells += [f'<c r="{column}{rest}{text}</v></c>' for column, text in zip(columns[at:], texts)]
        elif value is not None and value != "":
            cells.append(f'<c r="{columns[at]}{number}" {_content(value, styles, at)}</c>')
    return "".join([*cells, "</row>"]).encode()


@cache
def _columns() -> list[str]:
    return [xl_col_to_name(column) for column in range(MOST_COLUMNS)]


def _content(value: str | float | datetime, styles: Styles, column: int) -> str:
    if isinstance(value, str):
        text = _UNWRITABLE.sub(lambda match: f"_x{ord(match[0]):04X}_", escape(value[:MOST_LETTERS], quote=False))
        return f't="inlineStr"><is><t xml:space="preserve">{text}</t></is>'
    if isinstance(value, bool):
        return f't="b"><v>{value:d}</v>'
    if isinstance(value, datetime):
        days = (value.replace(tzinfo=None) - _DAY_ZERO) / timedelta(days=1)
        return f's="{styles.time}"><v>{days - (days < _FALSE_LEAP_DAY + 1)}</v>'
    return f's="{styles.number if column >= styles.labels else 0}"><v>{str(value).removesuffix(".0")}</v>'
