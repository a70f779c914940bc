"""The process that installs conda packages. It draws progress on standard error, and prints why it failed."""

import asyncio
import os
import re
import shutil
import sys
from pathlib import Path

import httpx
import rattler

from gridcommit.app.launcher.servers.conda import RECEIPT

# rattler would go on trying for minutes where a firewall drops its packets.
REACH_SECONDS = 4


async def install(downloads: Path, prefixes: list[Path]) -> None:
    """Each prefix is named for its package and major version, as in postgresql-18."""
    channel = rattler.Channel(os.environ["GRIDCOMMIT_CONDA_CHANNEL"])
    if channel.base_url.startswith("http"):
        httpx.head(channel.base_url, timeout=REACH_SECONDS)
    gateway = rattler.Gateway(downloads / "index", show_progress=True)
    machine = rattler.VirtualPackage.detect()
    for prefix in prefixes:
        name, _, major = prefix.name.rpartition("-")
        records = await rattler.solve([channel], [f"{name} {major}.*"], gateway, virtual_packages=machine)
        shutil.rmtree(prefix, ignore_errors=True)
        await rattler.install(records, prefix, downloads / "packages", execute_link_scripts=False, show_progress=True)
        (prefix / RECEIPT).write_text(str(prefix))


if __name__ == "__main__":
    downloads, *prefixes = map(Path, sys.argv[1:])
    try:
        asyncio.run(install(downloads, prefixes))
    except Exception as error:  # rattler's errors have no base class of their own.
        print(re.sub(r"\w+://\S+", "the channel", f"{type(error).__name__}: {error}"), flush=True)
    os._exit(0)
