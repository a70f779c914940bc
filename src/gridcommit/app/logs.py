"""Logs on standard error: a JSON object a line, or plain text on a terminal."""

import json
import logging
import sys
from datetime import UTC, datetime
from typing import Any

from gridcommit.app.settings import Settings

STANDARD_FIELDS = {*vars(logging.makeLogRecord({})), "message", "asctime", "color_message", "data"}


class Lines(logging.Formatter):
    def __init__(self, role: str, as_json: bool) -> None:
        super().__init__()
        self.role, self.as_json = role, as_json

    def format(self, record: logging.LogRecord) -> str:
        time, level = datetime.fromtimestamp(record.created, UTC), record.levelname.lower()
        fields: dict[str, Any] = {key: value for key, value in vars(record).items() if key not in STANDARD_FIELDS}
        trace = self.formatException(record.exc_info) if record.exc_info else ""
        if self.as_json:
            head = {"time": time.isoformat(timespec="milliseconds"), "level": level, "role": self.role}
            tail = {"traceback": trace} if trace else {}
            return json.dumps(
                head | {"pid": record.process, "message": record.getMessage()} | fields | tail, default=str
            )
        pairs = "".join(f" {key}={value}" for key, value in fields.items())
        return f"{time.astimezone():%H:%M:%S} {level:7} {self.role:7} {record.getMessage()}{pairs}\n{trace}".rstrip()


def set_up_logs(role: str, settings: Settings) -> None:
    handler = logging.StreamHandler()
    handler.setFormatter(Lines(role, settings.log_format == "json" if settings.log_format else not sys.stderr.isatty()))
    level = logging.getLevelNamesMapping()[settings.log_level.upper()]
    logging.basicConfig(level=max(level, logging.WARNING), handlers=[handler], force=True)
    logging.captureWarnings(True)
    logging.getLogger("gridcommit").setLevel(level)
    if level == logging.DEBUG:
        logging.getLogger("uvicorn.access").setLevel(level)
