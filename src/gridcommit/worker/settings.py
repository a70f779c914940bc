"""A worker's settings, each read from the variable GRIDCOMMIT_<NAME>."""

from datetime import timedelta

from pydantic import Field, SecretStr, field_validator
from pydantic_settings import BaseSettings, SettingsConfigDict

from gridcommit.worker.allowance import cores, memory_mb
from gridcommit.worker.urls import broker_url, database_url


class WorkerSettings(BaseSettings):
    model_config = SettingsConfigDict(
        env_prefix="GRIDCOMMIT_", env_ignore_empty=True, hide_input_in_errors=True, allow_inf_nan=False
    )

    database_url: SecretStr = SecretStr("")
    broker_url: SecretStr = SecretStr("")
    # A worker cannot know how many others share its machine. `serve` does know, and divides the cores and memory.
    solver_threads: int = Field(default_factory=lambda: min(2, cores()), ge=1, le=1024)
    solver_memory_mb: int = Field(default_factory=lambda: memory_mb() * 3 // 4, ge=1, le=2**30)
    max_attempts: int = Field(5, ge=1, le=1000)
    lease_seconds: float = Field(10, ge=1, le=86_400)
    retention_days: float | None = Field(None, gt=0, le=36_500)

    @field_validator("database_url")
    @classmethod
    def _postgres(cls, url: SecretStr) -> SecretStr:
        return url and SecretStr(database_url(url.get_secret_value()))

    @field_validator("broker_url")
    @classmethod
    def _redis(cls, url: SecretStr) -> SecretStr:
        return url and SecretStr(broker_url(url.get_secret_value()))

    @property
    def lease(self) -> timedelta:
        return timedelta(seconds=self.lease_seconds)
