import subprocess

from tests.harness.service import COMMAND, environment
from tests.harness.waiting import PATIENCE


def run(*arguments, cwd=None, **settings):
    """The real command, with settings given by their short names."""
    env = environment(**{f"GRIDCOMMIT_{name.upper()}": value for name, value in settings.items()})
    return subprocess.run(
        [*COMMAND, *arguments], env=env, cwd=cwd, capture_output=True, text=True, timeout=3 * PATIENCE
    )
