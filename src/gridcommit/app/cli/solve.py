"""`gridcommit solve`."""

import os
import sys
from pathlib import Path
from typing import Any

import click

from gridcommit.app.cli.exits import Exit, Stop
from gridcommit.app.cli.flags import INPUT_FILE, option_flags, problem_flags

_OUT_HELP = "Write the schedule as .json, .csv, .xlsx or .html; - is JSON on standard output. May be repeated."


@click.command()
@click.argument("file", type=INPUT_FILE)
@problem_flags
@click.option("--out", multiple=True, type=click.Path(dir_okay=False, allow_dash=True, path_type=Path), help=_OUT_HELP)
@click.option("--server", metavar="URL", help="Solve on this server. A key goes in GRIDCOMMIT_API_KEY.")
@click.option("--dry-run", is_flag=True, help="Solve nothing; write the problem as understood, as .json or .xlsx.")
@click.option("--quiet", is_flag=True, help="No progress bar and no summary. Warnings still show.")
@click.option(
    "--threads", type=click.IntRange(1, 256), help="For a solve in this process.  [default: the cores, up to 4]"
)
@option_flags
def solve(file: Path, out: tuple[Path, ...], dry_run: bool, **flags: Any) -> None:
    """Find the cheapest schedule for FILE.

    FILE is a job or problem in JSON, a PGLib-UC file, a workbook, or a table of units with --demand beside it.
    Ctrl-C stops the search and keeps the best schedule so far.

    \b
      gridcommit solve units.csv --demand demand.csv --reserve-fraction 0.1 --out plan.xlsx

    Exit codes: 0 solved, 2 bad input, 3 infeasible, 4 no schedule found, 5 server trouble, 130 interrupted.
    """
    try:
        code = _understand(file, out, flags) if dry_run else _solve(file, out, flags)
    except Stop as stop:
        stop.show()
        code = stop.exit_code
    except KeyboardInterrupt:
        click.echo("Interrupted.", err=True)
        code = Exit.INTERRUPTED
    _leave(code)


def _understand(file: Path, out: tuple[Path, ...], flags: dict[str, Any]) -> int:
    from gridcommit.app.cli.outcome import check_paths, render_problem, write
    from gridcommit.app.cli.request import Request, show_warnings

    check_paths(out, (".json", ".xlsx"), (file, flags["demand"], flags["renewables"]))
    submission = Request.of(file, flags).read()
    show_warnings(submission.warnings)
    for path in out or [Path("-")]:
        write(path, render_problem(submission.job.problem, path.suffix.lower()))
    return Exit.DONE


def _solve(file: Path, out: tuple[Path, ...], flags: dict[str, Any]) -> int:
    from gridcommit.app.cli.outcome import check_paths, render, summary, write
    from gridcommit.app.cli.request import Request

    check_paths(out, (".json", ".csv", ".xlsx", ".html"), (file, flags["demand"], flags["renewables"]))
    request = Request.of(file, flags)
    if flags["server"]:
        from gridcommit.app.cli.remote import solve_there

        outcome = solve_there(request, flags["server"], flags["quiet"])
    else:
        from gridcommit.app.cli.local import solve_here

        outcome = solve_here(request, flags["threads"], flags["quiet"])
    for path in out:
        write(path, render(outcome, path.suffix.lower()))
    if not flags["quiet"]:
        click.echo("\n".join(summary(outcome)), err=Path("-") in out)
    return Exit.INTERRUPTED if outcome.schedule.stop_reason == "cancelled" else Exit.DONE


def _leave(code: int) -> None:
    """HiGHS may still be in a step that cannot be interrupted, and Python's own exit would wait or crash on it."""
    solver = sys.modules.get("gridcommit.solver.solve")
    if solver is not None and solver.lingering():
        sys.stdout.flush()
        sys.stderr.flush()
        os._exit(code)
    sys.exit(code)
