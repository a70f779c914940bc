"""ODS, the format of LibreOffice. Its sheets are all in one part, so they are read at once."""

from xml.parsers import expat
from zipfile import ZipFile

from gridcommit.app.tables.cells.sheet import Line, Sheet, Value
from gridcommit.app.tables.cells.workbooks.archive import chunks
from gridcommit.app.tables.cells.workbooks.formats import UNCALCULATED, Style, shown, shown_iso

_OFFICE, _TABLE, _TEXT, _STYLE = (
    f"urn:oasis:names:tc:opendocument:xmlns:{name}:1.0 " for name in ("office", "table", "text", "style")
)
_CELLS = (f"{_TABLE}table-cell", f"{_TABLE}covered-table-cell")
_SPACES = {f"{_TEXT}p": "\n", f"{_TEXT}line-break": "\n", f"{_TEXT}tab": "\t", f"{_TEXT}s": " "}
_DEEPEST = 100


class Ods:
    def __init__(self, blank: Sheet, archive: ZipFile) -> None:
        self.shown: dict[str, bool] = {}
        self._blank, self._cells = blank, 0
        self._sheets: dict[str | None, list[Line]] = {}
        self._hidden_styles: set[str | None] = set()
        self._open: list[tuple[str, dict[str, str]]] = []
        self._lines: list[Line] = []
        self._values: list[Value] = []
        self._row = self._column = 0
        self._text: list[str] = []
        parser = expat.ParserCreate(namespace_separator=" ")
        parser.buffer_text = True
        parser.StartElementHandler, parser.EndElementHandler = self._start, self._end
        parser.CharacterDataHandler = self._write
        for chunk in chunks(archive, "content.xml"):
            parser.Parse(chunk)
        parser.Parse(b"", True)

    def lines(self, blank: Sheet) -> list[Line]:
        return self._sheets[blank.name]

    def _start(self, tag: str, given: dict[str, str]) -> None:
        self._open.append((tag, given))
        if len(self._open) > _DEEPEST:
            raise ValueError("the elements are nested too deeply")
        if tag in _CELLS:
            self._text = []
        elif tag in _SPACES:
            self._write(_SPACES[tag] * min(int(given.get(f"{_TEXT}c", 1)), 20))
        elif tag == f"{_TABLE}table" and self._open[-2][0] == f"{_OFFICE}spreadsheet":
            name, self._row, self._lines = given[f"{_TABLE}name"], 0, []
            self._sheets[name] = self._lines
            self.shown[name] = given.get(f"{_TABLE}style-name", "") not in self._hidden_styles
        elif tag == f"{_STYLE}table-properties" and given.get(f"{_TABLE}display") == "false":
            self._hidden_styles.add(self._open[-2][1].get(f"{_STYLE}name"))

    def _write(self, text: str) -> None:
        """Only a cell's own paragraphs count, not those of a comment or a drawing on it."""
        if next((tag for tag, _ in reversed(self._open) if not tag.startswith(_TEXT)), None) in _CELLS:
            self._text.append(text)

    def _end(self, tag: str) -> None:
        _, given = self._open.pop()
        if tag in _CELLS:
            count = max(int(given.get(f"{_TABLE}number-columns-repeated", 1)), 1)
            if (value := _value(given, "".join(self._text).strip())) is not None:
                self._spend(self._column + count - len(self._values))
                self._values += [None] * (self._column - len(self._values)) + [value] * count
            self._column += count
        elif tag == f"{_TABLE}table-row":
            count = max(int(given.get(f"{_TABLE}number-rows-repeated", 1)), 1)
            if self._values:
                self._spend((count - 1) * len(self._values))
                self._lines += [(self._row + 1 + at, self._values) for at in range(count)]
            self._row, self._column, self._values = self._row + count, 0, []

    def _spend(self, cells: int) -> None:
        """A few bytes can ask for a row or a cell to be repeated without end."""
        self._cells += cells
        if self._cells > self._blank.most_cells:
            self._blank.fail_size()


def _value(given: dict[str, str], text: str) -> Value:
    kind = given.get(f"{_OFFICE}value-type")
    if f"{_TABLE}formula" in given and text.startswith(("#", "Err:")):  # An error is stored as 0, or as empty text.
        return text if text.startswith("#") else "#VALUE!"
    match kind:
        case "float" | "currency" | "percentage":
            return shown(float(given[f"{_OFFICE}value"]), Style.PERCENT if kind == "percentage" else Style.PLAIN)
        case "date" | "time":
            return shown_iso(given[f"{_OFFICE}{kind}-value"])
        case "boolean":
            return given[f"{_OFFICE}boolean-value"].upper()
        case None if f"{_TABLE}formula" in given and not text:
            return UNCALCULATED if f"{_OFFICE}string-value" not in given else None
    return text or None
