"""Damages sample tables and workbooks, and reads them under a cap on memory and time.

Any input must give a problem or a short refusal. `python -m tests.tables.fuzz SEED CASES` prints those that do not.
"""

import io
import random
import re
import resource
import signal
import sys
import traceback
import zipfile
from collections import Counter
from pathlib import Path

from gridcommit.app.intake.errors import InputError
from gridcommit.app.tables.template import template_workbook
from gridcommit.schema.problem import Problem
from tests.tables.problems import EVERYTHING, GRID, NODAL, RTS
from tests.tables.reading import DEMAND, SAMPLES, UNITS, problem, read, repacked

MOST_BYTES, MOST_CPU_SECONDS, LONGEST_MESSAGE = 2**30, 5, 1_500
ODD = (
    *("", " ", "0", "-1", "0.5", "1", "1,100", "1e308", "1e999", "-1e-320", "999999999999", "nan", "inf", "50%", "x"),
    *("#N/A", '"', "TRUE", "24:00", "1:30", "2027-02-30", "9000-12-31 23:00", "2027-01-12T00:00+14:00", "5 kW", "$"),
    *("a: 1; b", "1: 2; 3: 4", "2P^2", "Total", "battery", "wind", "hydro", "all", "²", "٣", "\ufeff", "w" * 400),
    *("name", "kind", "bus", "count", "Hour", "Date", "demand", "reserve (%)", "capacity_mwh", "mw_1", "price_1"),
    *("tag:", "Heat rate", "Fuel cost", "Cost equation", "Efficiency", "p_nom", "Cap_Size", "Outage start", "Zone"),
)
NUMBERS = (b"0", b"-1", b"1e308", b"1e999", b"nan", b"0.5", b"16384", b"1048576", b"99999999999", b"")
MEANINGS = ("ignore", "demand", "name", "max_mw", "min_mw (pu)", "end time", "hour", "bus", "kind", "ramp (%/min)")


def samples():
    tables = [*(SAMPLES.parent / "misreads").glob("*.csv"), *SAMPLES.glob("*.csv")]
    texts = [(path.stem, path.read_text("utf-8", "replace")) for path in sorted(tables) if "flood" not in path.stem]
    forms = [{field: text} for name, text in texts for field in ("units", "demand") if field in name]
    books = [template_workbook(Problem.model_validate(given)) for given in (EVERYTHING, GRID, NODAL)]
    books += [(SAMPLES / name).read_bytes() for name in ("saved.xls", "saved.ods")]
    return [{"units": UNITS, "demand": DEMAND} | form for form in forms], [RTS], [{"file": book} for book in books]


def damaged_table(text, draw):
    separator = ";" if ";" in text.partition("\n")[0] else ","
    rows = [line.split(separator) for line in text.splitlines()]
    for _ in range(draw.randint(1, 3)):
        row = draw.choice(rows) if draw.random() < 0.7 else rows[0]
        at, odd = draw.randrange(len(row)), draw.choice(ODD)
        match draw.randrange(8):
            case 0:
                rows.insert(draw.randrange(len(rows) + 1), row[: draw.choice((at + 1, len(row)))])
            case 1:
                rows = [each for each in rows if each is not row] or rows
            case 2:
                rows = [each[:at] + each[at + 1 :] or [""] for each in rows]
            case 3:
                rows = [[*rows[0], draw.choice(ODD)], *([*each, odd] for each in rows[1:])]
            case 4 if draw.random() < 0.3:
                rows = [list(each) for each in zip(*rows)]
            case _:
                row[at] = odd
    return "\n".join(map(separator.join, rows))


def damaged_bytes(content, draw):
    changed = bytearray(content)
    for _ in range(draw.randint(1, 6)):
        at, new = draw.randrange(len(changed)), draw.choice((b"\0\0", b"\xff\xff", draw.randbytes(1)))
        changed[at : at + len(new)] = new
    return bytes(changed[: draw.randrange(len(changed))] if draw.random() < 0.1 else changed)


def damaged_xml(xml, draw):
    texts = [odd.encode() for odd in ODD]
    pattern, choices = draw.choice(
        [(rb"(?<=<t>)[^<]*|(?<=<text:p>)[^<]*", texts), (rb"(?<=<v>)[^<]*", NUMBERS), (rb"<c .*?</c>", [b""])] * 2
        + [(rb'(?<=["A-Z])\d+(?=")', NUMBERS), (rb"<row .*?</row>", [b""]), (rb"<[^>]*>", [b"", b"<a>"])]
    )
    for _ in range(draw.randint(1, 2)):
        if found := list(re.finditer(pattern, xml)):
            start, end = draw.choice(found).span()
            xml = xml[:start] + draw.choice(choices) + xml[end:]
    return xml


def damaged(content, draw):
    if isinstance(content, list):
        return [*content[1:], damaged(content[0], draw)]
    if isinstance(content, str):
        return damaged_table(content, draw) if draw.random() < 0.9 else damaged_bytes(content.encode(), draw)
    if not content.startswith(b"PK") or draw.random() < 0.1:
        return damaged_bytes(content, draw)
    parts = [name for name in zipfile.ZipFile(io.BytesIO(content)).namelist() if re.search("xl/|^content", name)]
    return repacked(content, draw.choice(parts), lambda xml: damaged_xml(xml, draw))


def outcome(kinds, draw):
    form, fields = dict(draw.choice(draw.choice(kinds))), {}
    field = draw.choice(sorted(form))
    if isinstance(form[field], str) and draw.random() < 0.2:
        fields["column"] = f"{draw.choice(form[field].splitlines()[0].split(','))}={draw.choice(MEANINGS)}"
    if draw.random() < 0.1:
        fields["fuel_price"] = "4"
    form[field] = damaged(form[field], draw)
    if draw.random() < 0.15:
        form = {field: form[field], "base": draw.choice((EVERYTHING, GRID, NODAL, problem(**RTS).as_given()))}
    signal.setitimer(signal.ITIMER_PROF, MOST_CPU_SECONDS)
    try:
        result, messages = "read", read(fields, **form).warnings
    except InputError as error:
        result, messages = "refused", [fault.detail for fault in error.errors]
    finally:
        signal.setitimer(signal.ITIMER_PROF, 0)
    assert all(len(text.encode()) <= LONGEST_MESSAGE for text in messages), max(messages, key=len)
    return result


class TooSlowError(BaseException):
    """Not an Exception, which a reader would report as a damaged file."""


def stop(*_):
    raise TooSlowError


def main(seed, cases):
    kinds, tally = samples(), Counter()
    if sys.platform == "linux":
        most = int(Path("/proc/self/statm").read_text().split()[0]) * resource.getpagesize() + MOST_BYTES
        resource.setrlimit(resource.RLIMIT_AS, (most, most))
    signal.signal(signal.SIGPROF, stop)
    for case in range(seed, seed + cases):
        try:
            tally[outcome(kinds, random.Random(case))] += 1
        except (Exception, TooSlowError):
            tally["failed"] += 1
            print(f"Seed {case}: {traceback.format_exc(limit=-2)}")
    print(dict(tally))
    return bool(tally["failed"])


if __name__ == "__main__":
    sys.exit(main(*map(int, sys.argv[1:3])))
