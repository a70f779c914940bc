"""The flags for a problem's files and scalar keys, and for the options.

They are listed here, not drawn from the schema, because importing pydantic would slow `--help`.
"""

from collections.abc import Callable
from pathlib import Path
from typing import Any, TypeVar

import click

from gridcommit.app.tables.names import TABLES

Command = TypeVar("Command", bound=Callable[..., Any])
INPUT_FILE = click.Path(exists=True, allow_dash=True, path_type=Path)

SETTINGS = {
    "name": ("TEXT", "The job's name."),
    "period_minutes": ("MINUTES", "Length of a period.  [default: from the timestamps, else 60]"),
    "start_time": ("TIME", "ISO 8601 time of the first period; it labels the exports."),
    "reserve_mw": ("MW", "Spinning reserve needed in every period."),
    "reserve_fraction": ("FRACTION", "Spinning reserve as a fraction of demand, such as 0.1."),
    "reserve_rule": ("[deliverable|capacity]", "Count only the reserve that ramps allow, or all headroom."),
    "shortfall_penalty": ("COST", "Cost per MWh of unserved demand.  [default: none is allowed]"),
    "surplus_penalty": ("COST", "Cost per MWh made above demand.  [default: none is allowed]"),
    "reserve_penalty": ("COST", "Cost per MWh of missing reserve.  [default: none is allowed]"),
    "overload_penalty": ("COST", "Cost per MWh of a line's overload.  [default: none is allowed]"),
}
TABLE_HELP = {
    "column": ("HEADER=MEANING", "Read a column as if headed so: ND=demand, 'RU=ramp_up (MW/min)', Notes=ignore."),
    "fuel_price": ("[FUEL=]PRICE", "For a units table that has heat rates but no prices."),
}
OPTIONS = {
    "method": ("[hybrid|brkga|milp]", "How to search.  [default: hybrid]"),
    "time_limit_seconds": ("SECONDS", "For the whole solve.  [default: 60]"),
    "gap": ("FRACTION", "Stop once the cost is proven this near the optimum.  [default: 0.001]"),
    "seed": ("N", "The same seed gives the same schedule.  [default: 0]"),
    "runs": ("N", "Independent runs; the best is kept.  [default: 1]"),
    "population": ("N", "Individuals in a generation."),
    "generations": ("N", "Generations in a run."),
    "elite_fraction": ("FRACTION", "Share of a generation that is kept as it is.  [default: 0.2]"),
    "mutant_fraction": ("FRACTION", "Share of a generation that is drawn anew.  [default: 0.2]"),
    "elite_bias": ("FRACTION", "Chance that a child takes a key from its elite parent.  [default: 0.7]"),
    "warm_start": ("FILE|ID", "A schedule's JSON file that seeds the search; with --server, a finished job's id."),
}


def problem_flags(command: Command) -> Command:
    command = _add(SETTINGS, command)
    for key, (metavar, meaning) in reversed(TABLE_HELP.items()):
        command = click.option(f"--{key.replace('_', '-')}", multiple=True, metavar=metavar, help=meaning)(command)
    for key in reversed(TABLES):
        kind: Any = _FileOrAll(exists=True, path_type=Path) if key == "contingencies" else INPUT_FILE
        command = click.option(f"--{key}", multiple=True, type=kind, metavar="TABLE", help=TABLES[key])(command)
    return command


class _FileOrAll(click.Path):
    def convert(self, value: Any, param: click.Parameter | None, ctx: click.Context | None) -> Any:
        return value if value == "all" else super().convert(value, param, ctx)


def table_paths(flags: dict[str, Any]) -> dict[str, list[Path]]:
    return {key: paths for key in TABLES if (paths := [each for each in flags[key] if each != "all"])}


def input_paths(file: Path | None, flags: dict[str, Any]) -> list[Path | None]:
    return [file, *(path for paths in table_paths(flags).values() for path in paths)]


def out_flag(command: Command) -> Command:
    meaning = "Write the schedule as .json, .csv, .xlsx or .html; - is JSON on standard output. May be repeated."
    path = click.Path(dir_okay=False, allow_dash=True, path_type=Path)
    return click.option("--out", multiple=True, type=path, help=meaning)(command)


def tag_flag(command: Command) -> Command:
    def pairs(context: click.Context, flag: click.Parameter, texts: tuple[str, ...]) -> tuple[tuple[str, str], ...]:
        if bad := [text for text in texts if ":" not in text]:
            raise click.BadParameter(f"{bad[0]!r} is not KEY:VALUE.")
        return tuple(text.partition(":")[::2] for text in texts)

    meaning = "A job's tag. May be repeated."
    return click.option("--tag", multiple=True, metavar="KEY:VALUE", callback=pairs, help=meaning)(command)


def option_flags(command: Command) -> Command:
    return _add(OPTIONS, command)


def given(flags: dict[str, Any], keys: dict[str, tuple[str, str]]) -> dict[str, str]:
    return {key: flags[key] for key in keys if flags.get(key) is not None}


def _add(flags: dict[str, tuple[str, str]], command: Command) -> Command:
    """Values stay text: they are judged by the same code as a form's fields, here or on the server."""
    for key, (metavar, meaning) in reversed(flags.items()):
        command = click.option(f"--{key.replace('_', '-')}", metavar=metavar, help=meaning)(command)
    return command
