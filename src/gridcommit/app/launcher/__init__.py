"""The whole service on one machine: its own Postgres and broker, and a supervisor for every part."""

import sys

import click

if sys.platform == "win32":
    raise click.ClickException("Running the service needs Linux or macOS. On Windows, use WSL or Docker Compose.")
