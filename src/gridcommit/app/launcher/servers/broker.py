"""A private broker: Valkey or Redis, on a Unix socket."""

import os
import subprocess
from pathlib import Path

from gridcommit.app.launcher.parts import Part, Process, spawn
from gridcommit.app.launcher.servers.programs import Program


def url_in(run: Path) -> str:
    return f"redis+socket://{run}/broker/socket"


class Broker:
    def __init__(self, program: Program, run: Path) -> None:
        self.program, self.folder = program.path, run / "broker"
        self.folder.mkdir(mode=0o700)
        self.part = Part("broker", self._start, log_file=self.folder / "log")

    def _start(self) -> Process:
        # It saves nothing: whatever it loses is published again from Postgres.
        command = [self.program, "--port", 0, "--unixsocket", self.folder / "socket", "--save", ""]
        with (self.folder / "log").open("wb") as log:
            env = os.environ | {"LC_ALL": "C"}  # It will not start in a locale that is not installed.
            return spawn(command, cwd=self.folder, env=env, stdout=log, stderr=subprocess.STDOUT)
