"""The servers' own programs."""

from functools import cache

from gridcommit.app.launcher.servers import programs
from gridcommit.app.settings import Settings


@cache
def found():
    return programs.find(Settings.model_construct(), programs.POSTGRES, programs.BROKER)


def server_program(name):
    """One of Postgres's programs, or "broker"."""
    return (
        found()[programs.BROKER].path if name == "broker" else found()[programs.POSTGRES].path.resolve().with_name(name)
    )
