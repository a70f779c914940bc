"""python -m tests.readers.fuzz ROUNDS [SEED]: damaged files must give a problem, or a short refusal, in little time and
memory. Each file that does not is printed, and the last line counts the outcomes."""

import copy
import io
import json
import math
import random
import re
import resource
import signal
import sys
import traceback
import zipfile
from collections import Counter
from pathlib import Path

from gridcommit.app import readers
from gridcommit.app.intake.errors import InputError
from gridcommit.app.readers.paths import content_of
from tests.readers import test_egret, test_matpower, test_pypsa, test_ucjl
from tests.readers.reading import SAMPLES, pglib, read, zipped

MOST_BYTES, MOST_SECONDS, MOST_CHARACTERS = 2**31, 5, 700
NUMBERS = [0, -1, 1, 0.5, 2, 1e-320, 1e-30, -1e-9, 1e9, 1e99, -1e99, 1e308, 10**400, math.inf, -math.inf, math.nan]
VALUES = [*NUMBERS, None, True, "", "a", "x" * 999, "\0", "\ud800", [], {}, [[]], [0, 0], [1, math.inf], [None, 1]]
CELLS = [*map(str, NUMBERS), "", "True", "a", "b", "x" * 999, '"', "\0", ",", "\n", "[", "'", "%{"]


def keys_of(*tools):
    """Every short string in these readers' source, and so every key that they know."""
    source = "".join(path.read_text() for tool in tools for path in Path(readers.__file__).parent.glob(f"{tool}/*.py"))
    return sorted(set(re.findall(r'"(\w[\w ($/)?-]{0,45})"', source)))


def examples(module):
    return [case.values[0] for case in module.test_costs_worked_out_by_hand.pytestmark[0].args[1]]


def unzipped(content):
    archive = zipfile.ZipFile(io.BytesIO(content))
    return {name: archive.read(name).decode() for name in archive.namelist()}


ATTRIBUTES, JSON_KEYS = keys_of("pypsa"), keys_of("ucjl", "egret")
JSON = [pglib(), *examples(test_ucjl), *examples(test_egret)]
FOLDERS = [unzipped(each) for each in (*examples(test_pypsa), *map(content_of, sorted(SAMPLES.glob("*.zip"))))]
CASES = [each.decode() for each in examples(test_matpower)]
NETCDF, WORKBOOK = (content_of(SAMPLES / name) for name in ("network-3.nc", "network-2.xlsx"))


def places(node):
    for key in node.keys() if isinstance(node, dict) else range(len(node)) if isinstance(node, list) else ():
        yield node, key
        yield from places(node[key])


def damaged_json(chance):
    data = copy.deepcopy(chance.choice(JSON))
    for _ in range(chance.randint(1, 3)):
        (node, key), (other, other_key) = chance.choices(list(places(data)), k=2)
        key = chance.choice([key, chance.choice(JSON_KEYS)]) if isinstance(node, dict) else key
        node[key] = copy.deepcopy(chance.choice([*VALUES, *NUMBERS, other[other_key]]))
    return json.dumps(data).encode()


def damaged_text(chance, text):
    if words := list(re.finditer(r"[\w.+-]+", text)):
        word = chance.choice(words)
        return text[: word.start()] + chance.choice(CELLS) + text[word.end() :]
    return text


def damaged_folder(chance):
    tables = dict(chance.choice(FOLDERS))
    for name in chance.choices(list(tables), k=chance.randint(1, 3)):
        heading, *rows = tables[name].splitlines() or [""]
        cell = chance.choice(CELLS[: len(NUMBERS)])
        wider = "\n".join([f"{heading},{chance.choice(ATTRIBUTES)}", *(f"{row},{cell}" for row in rows)])
        tables[name] = chance.choice([wider, damaged_text(chance, tables[name])])
    return zipped(tables)


def damaged_bytes(chance, content):
    content = bytearray(content)
    for _ in range(chance.randint(1, 8)):
        content[chance.randrange(4, len(content))] = chance.choice([0, 255, chance.randrange(256)])
    return bytes(content[: chance.choice([None, None, None, chance.randrange(4, len(content))])])


def damaged_workbook(chance):
    parts = unzipped(WORKBOOK)
    name = chance.choice([name for name in parts if "sheets/" in name])
    far = parts[name].replace('r="B2"', 'r="XFD1048576"')
    return zipped(parts | {name: chance.choice([far, *(damaged_text(chance, parts[name]) for _ in range(9))])})


WAYS = {
    damaged_json: 200,
    damaged_folder: 140,
    lambda chance: damaged_text(chance, damaged_text(chance, chance.choice(CASES))).encode(): 80,
    lambda chance: damaged_bytes(chance, zipped(chance.choice(FOLDERS))): 20,
    lambda chance: damaged_bytes(chance, NETCDF): 1,
    damaged_workbook: 1,
}


def outcome(content):
    signal.setitimer(signal.ITIMER_PROF, MOST_SECONDS)
    try:
        kind, said = "read", read(content).warnings
    except InputError as error:
        kind, said = "refused", [fault.detail for fault in error.errors]
    finally:
        signal.setitimer(signal.ITIMER_PROF, 0)
    assert all(len(sentence.encode()) < MOST_CHARACTERS for sentence in said), said
    return kind


def overrun(*_):
    raise TimeoutError


def main(rounds, first=0):
    resource.setrlimit(resource.RLIMIT_DATA, (MOST_BYTES, MOST_BYTES))
    signal.signal(signal.SIGPROF, overrun)
    counts = Counter()
    for seed in range(first, first + rounds):
        chance = random.Random(seed)
        content = chance.choices(list(WAYS), list(WAYS.values()))[0](chance)
        try:
            counts[outcome(content)] += 1
        except Exception as error:
            counts["failed"] += 1
            place = traceback.extract_tb(error.__traceback__)[-1]
            print(f"{place.filename}:{place.lineno} {error!r:.200} (seed {seed})")
    print(json.dumps(counts))


if __name__ == "__main__":
    main(*map(int, sys.argv[1:]))
