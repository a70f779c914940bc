"""The zip and the XML that XLSX and ODS are made of, read in bounded memory."""

import io
import zipfile
from collections.abc import Iterator
from xml.etree.ElementTree import Element, TreeBuilder, XMLParser
from xml.parsers import expat

from gridcommit.app.tables.cells.sheet import MAX_CELLS, Sheet

MAX_UNPACKED_BYTES = 64 * 2**20
"""It grows with the limit on cells."""
SAVE_AGAIN = "Save it as XLSX, without a password, or as CSV."
_MAX_PARTS = 2_000
_CHUNK_BYTES = 2**16
_MOST_TAGS_HELD = 1_000_000


def open_archive(blank: Sheet, content: bytes) -> zipfile.ZipFile:
    try:
        archive = zipfile.ZipFile(io.BytesIO(content))
    except (zipfile.BadZipFile, ValueError, NotImplementedError):
        blank.fail(f"the workbook is damaged or cut short. {SAVE_AGAIN}")
    # zipfile stops at a part's declared size, so a part that understates it cannot unpack further.
    parts, most = archive.infolist(), MAX_UNPACKED_BYTES * blank.most_cells // MAX_CELLS
    size = sum(part.file_size for part in parts)
    if size > most or len(parts) > _MAX_PARTS:
        blank.fail(
            f"the workbook unpacks to {size / 2**20:,.0f} MiB in {len(parts):,} parts; the limit is "
            f"{most // 2**20:,} MiB and {_MAX_PARTS:,} parts. Send only the sheets that are needed."
        )
    # Other methods, such as bzip2, unpack a whole chunk before the size is looked at.
    if any(part.compress_type not in (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED) for part in parts):
        blank.fail(f"this archive is not a workbook. {SAVE_AGAIN}")
    return archive


def chunks(archive: zipfile.ZipFile, part: str) -> Iterator[bytes]:
    """A part's XML. A document type is refused before it reaches a parser, for its entities could expand."""
    prolog, begun = expat.ParserCreate(), set()
    prolog.StartDoctypeDeclHandler = _refuse_document_type
    prolog.StartElementHandler = lambda *_: begun.add(True)
    with archive.open(part) as stream:
        while chunk := stream.read(_CHUNK_BYTES):
            if not begun:
                prolog.Parse(chunk)
            yield chunk


def children(archive: zipfile.ZipFile, part: str, path: str = ".") -> Iterator[Element]:
    """The children of the element at `path` below the root. Each is dropped from the tree as it is given."""
    builder = TreeBuilder()
    document = builder.start("document", {})
    parser, held = XMLParser(target=builder), 0
    for chunk in chunks(archive, part):
        parser.feed(chunk)
        held += chunk.count(b"<")
        parent = document.find(f"*/{path}")
        if parent is not None and len(parent) > 1:
            yield from parent[:-1]  # The last may be unfinished.
            del parent[:-1]
            held = 0
        if held > _MOST_TAGS_HELD:
            raise ValueError("an element is too large")
    parser.close()
    yield from document.findall(f"*/{path}/*")


def _refuse_document_type(*_: object) -> None:
    raise ValueError("a workbook has no document type")
