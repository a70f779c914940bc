"""Files and folders on this machine."""

import io
import zipfile
from pathlib import Path


def content_of(path: Path) -> bytes:
    """A file's bytes. A folder, as PyPSA exports one, becomes a zip of its CSV files."""
    if not path.is_dir():
        return path.read_bytes()
    packed = io.BytesIO()
    with zipfile.ZipFile(packed, "w", zipfile.ZIP_DEFLATED, compresslevel=1) as archive:
        for table in sorted(path.glob("*.csv")):
            archive.writestr(zipfile.ZipInfo(table.name), table.read_bytes(), zipfile.ZIP_DEFLATED, 1)
    return packed.getvalue()
