"""A zip of the folder that `export_to_csv_folder` writes."""

import csv
import io
from pathlib import PurePosixPath

from gridcommit.app.intake.errors import shorten
from gridcommit.app.readers.pypsa.containers.archive import Archive
from gridcommit.app.readers.pypsa.containers.tables import Table, Tables, from_rows, is_needed, refuse

BYTES_PER_CELL = 8  # as a netCDF file counts them, so that a file of commas is held to the same limit


def read_tables(content: bytes, most_bytes: int) -> Tables:
    archive = Archive(content)
    paths = [(PurePosixPath(member.filename.replace("\\", "/")), member) for member in archive.members]
    homes = {path.parent for path, _ in paths if path.name == "buses.csv"}
    if len(homes) != 1:
        found = f"{len(homes)} folders with a" if homes else "no"
        refuse(f"A zip or a folder must hold one PyPSA network as CSV files, but this has {found} buses.csv.")
    members = {path.stem: member for path, member in paths if path.parent in homes and path.suffix == ".csv"}
    needed = list(filter(is_needed, members))
    texts = archive.unpack([members[name] for name in needed], most_bytes)
    if (
        cells := sum(text.count(b",") + text.count(b"\n") + text.count(b"\r") for text in texts)
    ) > most_bytes // BYTES_PER_CELL:
        refuse(f"The network's inputs have {cells:,} cells; the limit is {most_bytes // BYTES_PER_CELL:,}.")
    return {name: {} for name in members} | {name: _table(name, text) for name, text in zip(needed, texts)}


def _table(name: str, content: bytes) -> Table:
    try:
        return from_rows(f"{name}.csv", csv.reader(io.StringIO(content.decode("utf-8-sig"), newline="")))
    except UnicodeDecodeError:
        refuse(f"{shorten(name)}.csv is not UTF-8 text. Save it as UTF-8.")
    except csv.Error as error:
        refuse(f"{shorten(name)}.csv cannot be read as CSV: {shorten(str(error))}.")
