"""Every setting of the service, each read from the variable GRIDCOMMIT_<NAME>."""

import re
from pathlib import Path
from typing import Literal

from pydantic import Field, SecretStr, field_validator

from gridcommit.app.intake.limits import Limits
from gridcommit.worker.settings import WorkerSettings

PATH_PREFIX = re.compile(r"(/[\w.~-]+)*", re.ASCII)


class Settings(WorkerSettings):
    host: str = "127.0.0.1"
    port: int = Field(8000, ge=1, le=65_535)
    data_dir: Path | None = None
    workers: int | None = Field(None, ge=0, le=1024)

    postgres_program: Path | None = None
    broker_program: Path | None = None
    servers_dir: Path | None = None
    conda_channel: SecretStr = SecretStr("conda-forge")

    api_keys: SecretStr = SecretStr("")
    allowed_hosts: str = ""
    path_prefix: str = ""

    max_request_bytes: int = Field(Limits.max_request_bytes, ge=1)
    max_units: int = Field(Limits.max_units, ge=1)
    max_periods: int = Field(Limits.max_periods, ge=1)
    max_unit_periods: int = Field(Limits.max_unit_periods, ge=1)
    max_buses: int = Field(Limits.max_buses, ge=1)
    max_lines: int = Field(Limits.max_lines, ge=1)
    max_bus_periods: int = Field(Limits.max_bus_periods, ge=1)
    max_line_periods: int = Field(Limits.max_line_periods, ge=1)
    max_time_limit_seconds: float = Field(Limits.max_time_limit_seconds, gt=0)
    max_unfinished_jobs: int = Field(1000, ge=1)

    log_level: Literal["debug", "info", "warning", "error"] = "info"
    log_format: Literal["json", "text"] | None = None

    @field_validator("log_level", "log_format", mode="before")
    @classmethod
    def _any_case(cls, value: object) -> object:
        return value.lower() if isinstance(value, str) else value

    @field_validator("port", mode="before")
    @classmethod
    def _not_a_link(cls, port: object) -> object:
        """Kubernetes sets GRIDCOMMIT_PORT=tcp://address:port in every pod beside a service named gridcommit."""
        return cls.model_fields["port"].default if str(port).startswith(("tcp://", "udp://", "sctp://")) else port

    @field_validator("path_prefix")
    @classmethod
    def _plain_path(cls, prefix: str) -> str:
        if not PATH_PREFIX.fullmatch(prefix.rstrip("/")):
            raise ValueError("must be a path of letters, digits and _.~-, such as /planning/gridcommit")
        return prefix.rstrip("/")

    @field_validator("api_keys")
    @classmethod
    def _well_formed(cls, keys: SecretStr) -> SecretStr:
        owners_by_key(keys)
        return keys

    @property
    def limits(self) -> Limits:
        return Limits(**{name: getattr(self, name) for name in Limits.__dataclass_fields__})


def owners_by_key(keys: SecretStr) -> dict[str, str]:
    """Its errors quote nothing from the setting, any part of which might be a key."""
    owners: dict[str, str] = {}
    for number, entry in enumerate(keys.get_secret_value().rstrip(", \r\n").split(",") if keys else (), 1):
        owner, _, key = (part.strip() for part in entry.partition(":"))
        if not owner or not owner.isprintable() or not re.fullmatch("[!-~]+", key):
            raise ValueError(f"entry {number} must be owner:key, with a key of visible ASCII characters")
        if owners.setdefault(key, owner) != owner:
            raise ValueError(f"entry {number} has a key that another owner has too")
    return owners
