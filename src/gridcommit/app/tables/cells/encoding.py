"""The encoding of a text file."""

import codecs
import re

from gridcommit.app.tables.cells.sheet import Sheet

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_SIGNS = "€£²³°\xa0–"
_WESTERN = "äöüßéèêàâçñáíóúãõåøæ"
# Each Latin code page, with the letters of the languages that are written in it. Of equals, the first wins.
_ALPHABETS = (
    *(("cp1252", letters) for letters in ("äöüßé", "éèêëàâçîïôùûœ", "ñáéíóúü", "ãõáéíóúâêôçà", "åøæäöé", "àèéìòù")),
    ("cp1252", "áéíóúýþðæö"),
    *(("cp1250", letters) for letters in ("ąćęłńóśźż", "áčďéěíňóřšťúůýž", "áäčďéíľňóôšťúýž", "áéíóöőúüű")),
    *(("cp1250", letters) for letters in ("čćđšž", "ăâîşţ")),
    ("cp1254", "çğıİöşü"),
    *((page, _WESTERN) for page in ("mac_roman", "cp850")),
)
# A superscript or a currency is never followed by a small letter, and an accented capital never follows one.
_MISPLACED = re.compile(r"[€£²³°](?=[a-zß-ž]{2})|(?<=[a-z]{2})[³£]|(?<=[a-z])[À-Þ]")
_SAMPLE_BYTES = 100_000


def decode(blank: Sheet, content: bytes) -> str:
    encoding = next((name for mark, name in _MARKS if content.startswith(mark)), "utf-8")
    head = content[:200]
    if encoding == "utf-8" and head.count(0) > len(head) // 3:
        encoding = "utf-16-le" if head[1::2].count(0) > head[::2].count(0) else "utf-16-be"
    try:
        return content.decode(encoding)
    except UnicodeDecodeError as error:
        if encoding != "utf-8" or 0 in content:
            blank.fail("this is not a CSV, TSV, XLSX, XLS or ODS file, or it is cut short.")
        start = content.rfind(b"\n", 0, error.start) + 1
    encoding = _code_page(content[start : start + _SAMPLE_BYTES])
    blank.warn(f"not UTF-8, so read as {encoding}. If names look wrong, save it as UTF-8.")
    return content.decode(encoding, "replace")


def _code_page(sample: bytes) -> str:
    # Statistics tell scripts apart, but misjudge Latin text that has only the odd accent or currency sign.
    accents = len(re.findall(rb"[\x80-\xff]", sample))
    fits = [(_fit(sample.decode(page, "replace"), letters), page) for page, letters in _ALPHABETS]
    fit, page = max(fits, key=lambda each: each[0])
    if fit < accents and re.search(rb"[\x80-\xff]{4}", sample):
        import charset_normalizer

        if match := charset_normalizer.from_bytes(sample).best():
            return match.encoding
    return page


def _fit(text: str, letters: str) -> int:
    usual = {sign for sign in _SIGNS + letters + letters.upper() if not sign.isascii()}
    return sum(map(text.count, usual)) - len(_MISPLACED.findall(text))
