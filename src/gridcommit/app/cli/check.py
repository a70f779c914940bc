"""`gridcommit check`."""

import sys
from pathlib import Path
from typing import Any

import click

from gridcommit.app.cli.exits import Exit, printable
from gridcommit.app.cli.flags import INPUT_FILE, problem_flags


@click.command()
@click.argument("file", type=INPUT_FILE)
@click.argument("schedule", type=INPUT_FILE)
@problem_flags
def check(file: Path, schedule: Path, **flags: Any) -> None:
    """Check anyone's SCHEDULE against the problem in FILE, and print its cost.

    FILE is given as to `solve`. SCHEDULE is JSON, in which every part has its name and these lists:

    \b
      units       on, output_mw
      renewables  output_mw
      storage     charge_mw, discharge_mw, level_mwh, and any spill_mw
      bids        served_mw
      links       flow_mw
      reserves    providers, each with name and held_mw
      buses       any shortfall_mw or surplus_mw

    Flows on lines, intact and after each outage, are worked out here.

    Exit codes: 0 valid, 1 it breaks a rule, 2 bad input.
    """
    from gridcommit.app.cli.request import Request, read_schedule, show_warnings
    from gridcommit.solver.validation import check as validation

    submission = Request.of(file, flags).read()
    show_warnings(submission.warnings)
    verdict = validation.check(submission.job.problem, read_schedule(schedule))
    click.echo("The schedule is not valid:" if verdict.violations else "The schedule is valid.")
    for violation in verdict.violations:
        click.echo(f"  {printable(violation)}")
    if verdict.total_cost is not None:
        click.echo(f"Total cost: {verdict.total_cost:.2f}")
    sys.exit(Exit.INVALID_SCHEDULE if verdict.violations else Exit.DONE)
