"""`gridcommit jobs`. Each command imports what it needs when it runs."""

from itertools import islice
from pathlib import Path
from uuid import UUID

import click

from gridcommit.app.cli.exits import printable
from gridcommit.app.cli.flags import out_flag, tag_flag

Tags = tuple[tuple[str, str], ...]
server_flag = click.option(
    "--server",
    metavar="URL",
    default="http://127.0.0.1:8000",
    show_default=True,
    help="A key goes in GRIDCOMMIT_API_KEY.",
)
json_flag = click.option("--json", "as_json", is_flag=True, help="Print the service's JSON.")
job_argument = click.argument("job", type=click.UUID)


@click.group()
def jobs() -> None:
    """Find, fetch, compare and rename a server's jobs."""


@jobs.command("list")
@click.argument("text", default="")
@tag_flag
@click.option("--status", type=click.Choice(["queued", "running", "succeeded", "failed", "cancelled"]))
@click.option("--limit", type=click.IntRange(1), default=20, show_default=True)
@json_flag
@server_flag
def find(text: str, tag: Tags, status: str | None, limit: int, as_json: bool, server: str) -> None:
    """List your jobs, newest first: those with TEXT in their names, and each tag that is given."""
    from gridcommit.app.cli.remote import connected
    from gridcommit.app.cli.summary import job_line

    with connected(server) as routes:
        for job in islice(routes.jobs(text, tag, status), limit):
            click.echo(job.model_dump_json() if as_json else job_line(job))


@jobs.command()
@job_argument
@out_flag
@click.option("--quiet", is_flag=True, help="No progress bar and no summary. Warnings still show.")
@server_flag
def get(job: UUID, out: tuple[Path, ...], quiet: bool, server: str) -> None:
    """Wait for JOB, and sum up or write its schedule, as `solve` does. Ctrl-C leaves it running."""
    from gridcommit.app.cli.outputs import check_paths, deliver
    from gridcommit.app.cli.remote import connected, outcome_of
    from gridcommit.app.library.results.outcome import SUFFIXES

    check_paths(out, SUFFIXES, ())
    with connected(server) as routes:
        deliver(outcome_of(routes, routes.job(job), quiet), out, quiet)


@jobs.command()
@job_argument
@click.argument("other", type=click.UUID)
@json_flag
@server_flag
def compare(job: UUID, other: UUID, as_json: bool, server: str) -> None:
    """Wait for both, and show OTHER less JOB: costs, and the plants that changed."""
    from gridcommit.app.cli.remote import connected
    from gridcommit.app.library.results.figures import comparison_lines

    with connected(server) as routes:
        difference = routes.compare(job, other)
    click.echo(difference.model_dump_json() if as_json else "\n".join(map(printable, comparison_lines(difference))))


@jobs.command()
@job_argument
@click.argument("name", required=False)
@tag_flag
@server_flag
def rename(job: UUID, name: str | None, tag: Tags, server: str) -> None:
    """Give JOB a new NAME, new tags in place of all that it has, or both."""
    from gridcommit.app.cli.remote import connected
    from gridcommit.app.cli.summary import job_line

    if name is None and not tag:
        raise click.UsageError("Give a NAME, or --tag.")
    with connected(server) as routes:
        click.echo(job_line(routes.relabel(job, name, dict(tag) or None)))


@jobs.command()
@job_argument
@server_flag
def cancel(job: UUID, server: str) -> None:
    """Stop JOB, and keep its best schedule so far."""
    from gridcommit.app.cli.remote import connected

    with connected(server) as routes:
        routes.cancel(job)


@jobs.command()
@job_argument
@server_flag
def delete(job: UUID, server: str) -> None:
    """Stop JOB, and remove all that it stored."""
    from gridcommit.app.cli.remote import connected

    with connected(server) as routes:
        routes.delete(job)
