"""Compile the solver's kernels while the package is built, so that no first run waits for them."""

import os
import shutil
import subprocess
import sys
from pathlib import Path
from typing import Any

from hatchling.builders.hooks.plugin.interface import BuildHookInterface

COMPILED = "src/gridcommit/solver/kernel/compiled"
COMPILE = """
from gridcommit.solver.kernel import cache
from gridcommit.solver.solve import warm_up

warm_up()
cache.install()
"""


class CompileKernels(BuildHookInterface):
    def initialize(self, version: str, build_data: dict[str, Any]) -> None:
        path = os.pathsep.join([str(Path(self.root, "src")), *sys.path])
        if subprocess.run([sys.executable, "-BP", "-c", COMPILE], env=os.environ | {"PYTHONPATH": path}).returncode:
            shutil.rmtree(Path(self.root, COMPILED), ignore_errors=True)
            self.app.display_warning("The solver could not be compiled now, so its first run will compile it.")
        build_data["artifacts"].append(COMPILED)
