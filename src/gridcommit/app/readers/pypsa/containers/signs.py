"""Which container a file is. Light to import."""

import io
import re
import zipfile

WORKBOOK_INDEX = "xl/workbook.xml"
MOST_MEMBERS = 2_000


def container_of(content: bytes) -> str | None:
    """None if it is no PyPSA network. Any zip that is not a workbook is taken for one, and refused if it is not."""
    if content.startswith((b"\x89HDF", b"CDF\x01", b"CDF\x02", b"CDF\x05")):
        return "netcdf"
    if not content.startswith((b"PK\x03\x04", b"PK\x05\x06")):
        return None
    if has_too_many_members(content):
        return "folder"
    try:
        archive = zipfile.ZipFile(io.BytesIO(content))
        names = set(archive.namelist())
        if names.isdisjoint((WORKBOOK_INDEX, "[Content_Types].xml", "mimetype")):
            return "folder"
        if archive.getinfo(WORKBOOK_INDEX).compress_type not in (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED):
            return None
        with archive.open(WORKBOOK_INDEX) as index:
            sheets = set(re.findall(rb'sheet [^<>]{0,200}?name="([^"]{1,40})"', index.read(2**18)))
    except Exception:  # zipfile and zlib have half a dozen errors for a damaged archive.
        return "folder" if b".csv" in content[:2000] else None
    return "workbook" if b"buses" in sheets and sheets & {b"snapshots", b"crs", b"loads-p_set"} else None


def has_too_many_members(content: bytes) -> bool:
    """Counted by their signature, since even listing a million members takes seconds."""
    return content.count(b"PK\x01\x02") > MOST_MEMBERS
