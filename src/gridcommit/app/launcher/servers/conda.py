"""Servers from conda-forge, each fetched once into a folder of its own."""

import contextlib
import os
import subprocess
import sys
import tempfile
from pathlib import Path
from typing import NamedTuple

import click
import platformdirs
from filelock import FileLock

from gridcommit.app.launcher.parts import spawn
from gridcommit.app.settings import Settings

MOST_SECONDS = 900
# Written last, and holds the folder's path, since a conda prefix does not work once it is moved.
RECEIPT = "fetched-to"


class Package(NamedTuple):
    name: str
    major: int
    program: str

    @property
    def folder(self) -> str:
        return f"{self.name}-{self.major}"


class NotFetched(Exception):
    pass


class Source:
    def __init__(self, settings: Settings) -> None:
        # Under root, Postgres runs as another user, who has no way into root's home.
        cache = Path("/var/cache/gridcommit") if os.geteuid() == 0 else platformdirs.user_cache_path("gridcommit")
        self.folder = (settings.servers_dir or cache / "servers").expanduser().absolute()
        self.channel = settings.conda_channel.get_secret_value()

    def fetched(self, package: Package) -> Path | None:
        prefix = self.folder / package.folder
        with contextlib.suppress(OSError):
            if (prefix / RECEIPT).read_text() == str(prefix) and (prefix / "bin" / package.program).exists():
                return prefix / "bin" / package.program
        return None

    def fetch(self, packages: list[Package]) -> None:
        umask = os.umask(0o022)
        try:
            self.folder.mkdir(parents=True, exist_ok=True)
            with FileLock(self.folder / "fetch.lock", MOST_SECONDS):
                if missing := [package for package in packages if not self.fetched(package)]:
                    self._install(missing)
        except (OSError, subprocess.TimeoutExpired) as error:
            raise NotFetched(str(error)) from None
        finally:
            os.umask(umask)

    def _install(self, packages: list[Package]) -> None:
        """In a child, judged by what it leaves: the installer can crash on exit, after a whole install."""
        click.echo(f"Fetching {' and '.join(package.folder for package in packages)} into {self.folder}.", err=True)
        command = [sys.executable, "-P", "-m", f"{__package__}.installing"]
        with (
            tempfile.TemporaryDirectory(prefix="downloads-", dir=self.folder) as downloads,
            spawn(
                [*command, downloads, *(self.folder / package.folder for package in packages)],
                env=os.environ | {"GRIDCOMMIT_CONDA_CHANNEL": self.channel},  # It may hold a password.
                stdout=subprocess.PIPE,
            ) as child,
        ):
            try:
                complaint = child.communicate(timeout=MOST_SECONDS)[0].decode().strip()
            finally:
                child.kill()
        if not all(map(self.fetched, packages)):
            raise NotFetched(complaint or "the installer ended early")
