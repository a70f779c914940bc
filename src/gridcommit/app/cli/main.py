"""The command group. Each command imports what it needs when it runs, so that `--help` answers at once."""

import click

from gridcommit.app.cli import service
from gridcommit.app.cli.check import check
from gridcommit.app.cli.jobs import jobs
from gridcommit.app.cli.solve import solve


@click.group(context_settings={"help_option_names": ["-h", "--help"], "max_content_width": 110})
@click.version_option(package_name="gridcommit")
def main() -> None:
    """Unit commitment: which power plants to run, when and how hard, at the least cost."""


for command in (solve, check, jobs, *service.COMMANDS):
    main.add_command(command)
