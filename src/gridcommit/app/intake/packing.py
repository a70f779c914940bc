"""Input that comes gzipped. The limit on size holds for what it unpacks to."""

import gzip
import io
import zlib

from gridcommit.app.intake.errors import Fault, InputError, shorten

CHUNK_BYTES = 2**20


def is_packed(content: bytes) -> bool:
    return content.startswith(b"\x1f\x8b")


def unpack(content: bytes, most_bytes: int, used_bytes: int = 0) -> bytes:
    """`used_bytes` of the limit have gone to the request's other files."""
    unpacked = io.BytesIO()
    try:
        with gzip.GzipFile(fileobj=io.BytesIO(content)) as file:
            while chunk := file.read(CHUNK_BYTES):
                unpacked.write(chunk)
                if used_bytes + unpacked.tell() > most_bytes:
                    raise InputError([Fault(f"The gzip unpacks to more than the limit of {most_bytes:,} bytes.")], 413)
    except EOFError:
        raise InputError([Fault("The gzip is cut short.")]) from None
    except (OSError, zlib.error) as error:
        raise InputError([Fault(f"The gzip cannot be unpacked: {shorten(str(error), 100)}.")]) from None
    return unpacked.getvalue()


def plain(content: bytes, most_bytes: int, used_bytes: int = 0) -> bytes:
    """A file's content, unpacked if it is a gzip."""
    if is_packed(content) and is_packed(content := unpack(content, most_bytes, used_bytes)):
        raise InputError([Fault("The file is gzipped twice. Unpack it once.")])
    return content
