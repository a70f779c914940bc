"""A zip's members, read into memory within limits."""

import io
import zipfile

from gridcommit.app.readers.pypsa.containers.signs import MOST_MEMBERS, has_too_many_members
from gridcommit.app.readers.pypsa.containers.tables import check_size, refuse

DAMAGED = "The zip is damaged, cut short or has a password. Pack the network again."


class Archive:
    def __init__(self, content: bytes) -> None:
        if has_too_many_members(content):
            refuse(f"The zip has more than {MOST_MEMBERS:,} members, which is the limit.")
        try:
            self._zip = zipfile.ZipFile(io.BytesIO(content))
        except (zipfile.BadZipFile, ValueError, NotImplementedError):
            refuse(DAMAGED)
        self.members = self._zip.infolist()

    def unpack(self, members: list[zipfile.ZipInfo], most_bytes: int) -> list[bytes]:
        check_size(sum(member.file_size for member in members), most_bytes)
        # Other methods, such as bzip2, unpack a whole chunk before its size is looked at.
        if any(member.compress_type not in (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED) for member in members):
            refuse("The zip is packed by a method other than Deflate. Pack it again with the usual settings.")
        try:
            return [self._read(member) for member in members]
        except Exception:  # zipfile and zlib have half a dozen errors for a damaged member.
            refuse(DAMAGED)

    def _read(self, member: zipfile.ZipInfo) -> bytes:
        """Asking for a size bounds the unpacking, and a member that understates its own then fails its checksum."""
        with self._zip.open(member) as stream:
            return stream.read(member.file_size + 1)
