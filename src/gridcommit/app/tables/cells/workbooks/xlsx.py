"""XLSX, both Transitional and Strict.

openpyxl takes five times as long and cannot open Strict. Calamine drops errors and percent signs, and allocates the
whole rectangle up to one stray cell.
"""

import posixpath
import re
from collections.abc import Iterator
from functools import lru_cache, reduce
from xml.etree.ElementTree import Element
from zipfile import ZipFile

from gridcommit.app.tables.cells.sheet import Line, Sheet, Value
from gridcommit.app.tables.cells.warnings import Gravity
from gridcommit.app.tables.cells.workbooks.archive import children
from gridcommit.app.tables.cells.workbooks.formats import UNCALCULATED, Style, shown, shown_iso, style_of

_ESCAPE = re.compile(r"_x(00[0-9A-Fa-f]{2})_")


class Xlsx:
    def __init__(self, archive: ZipFile) -> None:
        self._archive = archive
        [main] = [path for kind, path in self._related("").values() if kind == "officeDocument"]
        related, book = self._related(main), list(children(archive, main))
        self._prefix = book[0].tag[: book[0].tag.find("}") + 1]
        dates = (each.get("date1904") for each in book if each.tag == f"{self._prefix}workbookPr")
        self._from_1904 = next(dates, None) in ("1", "true")
        self.shown: dict[str, bool] = {}
        self._paths: dict[str | None, str] = {}
        for sheet in (sheet for each in book for sheet in each.findall(f"{self._prefix}sheet")):
            kind, path = related[next(value for key, value in sheet.items() if key.endswith("}id"))]
            if kind == "worksheet":
                name = sheet.attrib["name"]
                self.shown[name], self._paths[name] = sheet.get("state", "visible") == "visible", path
        if len(set(self._paths.values())) < len(self._paths):
            raise ValueError("two sheets are one part")
        parts = dict(related.values())
        self._styles = self._read_styles(parts["styles"]) if "styles" in parts else {}
        strings = children(archive, parts["sharedStrings"]) if "sharedStrings" in parts else ()
        self._strings = [self._text(item) for item in strings]

    def lines(self, blank: Sheet) -> Iterator[Line]:
        value_tag, formula_tag, styles = f"{self._prefix}v", f"{self._prefix}f", self._styles
        number, results = 0, set()
        for row in children(self._archive, self._paths[blank.name], f"{self._prefix}sheetData"):
            number, column = int(float(row.get("r") or number + 1)), 0
            values: list[Value] = []
            for cell in row:
                column = _column(place.rstrip("0123456789")) if (place := cell.get("r")) else column + 1
                if not (size := len(cell)):
                    continue
                only = cell[0]
                if size == 1 and only.tag == value_tag:  # By far the most cells; a search takes longer.
                    text, is_formula = only.text, False
                else:
                    text, is_formula = cell.findtext(value_tag), cell.find(formula_tag) is not None
                value: Value
                if (kind := cell.get("t", "n")) != "n":
                    value = self._other(cell, kind, text)
                elif not text:
                    value = UNCALCULATED if is_formula else None
                elif styles and (style := styles.get(cell.get("s", "0"))):
                    value = shown(float(text), style, self._from_1904)
                else:
                    value = float(text)
                if is_formula:
                    results.add(value == 0)
                if value is not None:
                    if column != len(values) + 1:
                        if column <= len(values):
                            raise ValueError("the cells are out of order")
                        values += [None] * (column - len(values) - 1)
                    values.append(value)
            if values:
                yield number, values
        if results == {True}:
            advice = "If a program wrote it, open and save it to calculate."
            blank.warn(f"every formula has the stored result 0. {advice}", Gravity.GRAVE)

    def _other(self, cell: Element, kind: str, text: str | None) -> Value:
        if kind == "inlineStr" and (inline := cell.find(f"{self._prefix}is")) is not None:
            return self._text(inline)
        if not text:
            return None
        if kind == "s":
            return self._strings[int(text)]
        if kind == "b":
            return "TRUE" if text in ("1", "true") else "FALSE"
        return shown_iso(text) if kind == "d" else text.strip() or None

    def _text(self, item: Element) -> str | None:
        """Plain or in runs, without a phonetic guide."""
        tag = f"{self._prefix}t"
        text = "".join([(part.text if part.tag == tag else part.findtext(tag)) or "" for part in item
                        if not part.tag.endswith("rPh")])  # fmt: skip
        return (_ESCAPE.sub(lambda code: chr(int(code[1], 16)), text) if "_x" in text else text).strip() or None

    def _related(self, part: str) -> dict[str, tuple[str, str]]:
        """The kind and the path of what a part refers to, by id."""
        folder, name = posixpath.split(part)
        return {
            link.attrib["Id"]: (
                link.attrib["Type"].rpartition("/")[2],
                posixpath.normpath(posixpath.join(folder, link.attrib["Target"])).lstrip("/"),
            )
            for link in children(self._archive, posixpath.join(folder, "_rels", f"{name}.rels"))
        }

    def _read_styles(self, part: str) -> dict[str, Style]:
        """Those that are not plain, by the index that a cell gives."""
        groups = {group.tag.removeprefix(self._prefix): group for group in children(self._archive, part)
                  if group.tag.endswith(("numFmts", "cellXfs"))}  # fmt: skip
        codes = {each.get("numFmtId"): each.get("formatCode") for each in groups.get("numFmts", ())}
        numbers = [each.get("numFmtId", "0") for each in groups.get("cellXfs", ())]
        styles = {number: style_of(int(number), codes.get(number)) for number in set(numbers)}
        return {str(at): styles[number] for at, number in enumerate(numbers) if styles[number] is not Style.PLAIN}


@lru_cache(maxsize=2**15)
def _column(letters: str) -> int:
    if not re.fullmatch("[A-Z]{1,3}", letters):
        raise ValueError("not a cell's place")
    return reduce(lambda number, letter: 26 * number + ord(letter) - ord("A") + 1, letters, 0)
