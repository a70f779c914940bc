"""`gridcommit solve`."""

import os
import sys
from pathlib import Path
from typing import Any

import click

from gridcommit.app.cli.exits import Exit, Stop
from gridcommit.app.cli.flags import INPUT_FILE, input_paths, option_flags, out_flag, problem_flags, tag_flag

_ON_A_SERVER = ("based_on", "follows", "tag")


@click.command()
@click.argument("file", type=INPUT_FILE, required=False)
@problem_flags
@out_flag
@click.option("--server", metavar="URL", help="Solve on this server. A key goes in GRIDCOMMIT_API_KEY.")
@click.option("--based-on", type=click.UUID, metavar="ID", help="With --server: what is given only changes this job.")
@click.option("--follows", type=click.UUID, metavar="ID", help="With --server: begin as this job's schedule ended.")
@tag_flag
@click.option("--dry-run", is_flag=True, help="Solve nothing; write the problem as understood, as .json or .xlsx.")
@click.option("--quiet", is_flag=True, help="No progress bar and no summary. Warnings still show.")
@click.option(
    "--threads", type=click.IntRange(1, 256), help="For a solve in this process.  [default: the cores, up to 4]"
)
@option_flags
def solve(file: Path | None, out: tuple[Path, ...], dry_run: bool, **flags: Any) -> None:
    """Find the cheapest schedule for FILE.

    FILE is a job or problem in JSON, a workbook, or a table of units with --demand beside it; or a file of PyPSA (or
    its CSV folder), UnitCommitment.jl, Egret, MATPOWER or PGLib-UC.
    Ctrl-C stops the search and keeps the best schedule so far.

    \b
      gridcommit solve units.csv --demand demand.csv --reserve-fraction 0.1 --out plan.xlsx
      gridcommit solve outage.json --server URL --based-on ID

    Exit codes: 0 solved, 2 bad input, 3 infeasible, 4 no schedule found, 5 server trouble, 130 interrupted.
    """
    if not flags["server"] and (key := next((key for key in _ON_A_SERVER if flags[key]), None)):
        raise click.UsageError(f"--{key.replace('_', '-')} is about a server's jobs, so it needs --server.")
    if file is None and not flags["based_on"] and not flags["units"]:
        raise click.UsageError("Missing argument 'FILE'.")
    try:
        code = _understand(file, out, flags) if dry_run else _solve(file, out, flags)
    except Stop as stop:
        stop.show()
        code = stop.exit_code
    except KeyboardInterrupt:
        click.echo("Interrupted.", err=True)
        code = Exit.INTERRUPTED
    _leave(code)


def _understand(file: Path | None, out: tuple[Path, ...], flags: dict[str, Any]) -> int:
    from gridcommit.app.cli.outputs import check_paths, write
    from gridcommit.app.cli.request import Request, show_warnings
    from gridcommit.app.library.results.outcome import PROBLEM_SUFFIXES, render_problem

    check_paths(out, PROBLEM_SUFFIXES, input_paths(file, flags))
    request = Request.of(file, flags)
    if flags["based_on"] or flags["follows"]:
        from gridcommit.app.cli.remote import understand_there

        understood = understand_there(request, flags)
        problem, warnings = understood.problem, understood.warnings
    else:
        submission = request.read()
        problem, warnings = submission.job.problem, submission.warnings
    show_warnings(warnings)
    for path in out or [Path("-")]:
        write(path, render_problem(problem, path.suffix.lower()))
    return Exit.DONE


def _solve(file: Path | None, out: tuple[Path, ...], flags: dict[str, Any]) -> int:
    from gridcommit.app.cli.outputs import check_paths, deliver
    from gridcommit.app.cli.request import Request
    from gridcommit.app.library.results.outcome import SUFFIXES

    check_paths(out, SUFFIXES, input_paths(file, flags))
    request = Request.of(file, flags)
    if flags["server"]:
        from gridcommit.app.cli.remote import solve_there

        outcome = solve_there(request, flags)
    else:
        from gridcommit.app.cli.local import solve_here

        outcome = solve_here(request, flags["threads"], flags["quiet"])
    deliver(outcome, out, flags["quiet"])
    return Exit.INTERRUPTED if outcome.schedule.stop_reason == "cancelled" else Exit.DONE


def _leave(code: int) -> None:
    """HiGHS may still be in a step that cannot be interrupted, and Python's own exit would wait or crash on it."""
    solver = sys.modules.get("gridcommit.solver.solve")
    if solver is not None and solver.lingering():
        sys.stdout.flush()
        sys.stderr.flush()
        os._exit(code)
    sys.exit(code)
