"""Requests to a service. Each is safe to repeat, so each is tried until the service has been away for too long."""

import time
from typing import Any, TypeVar

import httpx
from pydantic import BaseModel, ValidationError

from gridcommit.app.library.errors import InputError, ServiceError

Model = TypeVar("Model", bound=BaseModel)
BUSY, BAD_INPUT = (429, 502, 503, 504), (413, 422)
PATIENCE_SECONDS = 120
# A service that has never answered is more likely a wrong address than one that is restarting.
FIRST_PATIENCE_SECONDS = 2
# The service gives a large file three minutes to be read.
TIMEOUT = httpx.Timeout(200, connect=10)


class Transport:
    def __init__(self, url: str, key: str) -> None:
        headers = {"Authorization": f"Bearer {key}"} if key else {}
        try:
            self.http = httpx.Client(
                base_url=url if "://" in url else f"http://{url}", headers=headers, timeout=TIMEOUT
            )
        except (httpx.InvalidURL, UnicodeEncodeError):
            raise InputError([f"The address {url} or the API key is not well formed."]) from None
        self._answered = False

    def call(self, method: str, path: str, **request: Any) -> httpx.Response:
        """Raises unless the answer is a success or a conflict, which says that a job ended without a schedule."""
        began, pause, repeated = time.monotonic(), 0.25, False
        while True:
            try:
                response = self.http.request(method, path, **request)
            except httpx.LocalProtocolError:  # Its words would quote the key.
                raise InputError(["The API key or the idempotency key is not well formed."]) from None
            except httpx.HTTPError as error:
                trouble, status, wait = f"{str(error) or type(error).__name__}.", None, pause
            else:
                self._answered, status = True, response.status_code
                if repeated and (method, status) == ("DELETE", httpx.codes.NOT_FOUND):
                    return response  # The try whose answer was lost had deleted it.
                if status not in BUSY:
                    return _accepted(response)
                retry_after = response.headers.get("Retry-After", "")
                trouble, wait = details(response)[0], float(retry_after) if retry_after.isdecimal() else pause
            if time.monotonic() - began + wait > (PATIENCE_SECONDS if self._answered else FIRST_PATIENCE_SECONDS):
                raise ServiceError([f"No answer to {method} {self.http.base_url.join(path)}: {trouble}"], status)
            time.sleep(wait)
            pause, repeated = min(2 * pause, 5), True

    def get(self, model: type[Model], path: str, **request: Any) -> Model:
        return parsed(model, self.call("GET", path, **request))


def parsed(model: type[Model], response: httpx.Response) -> Model:
    if not response.is_success:
        raise ServiceError(details(response), response.status_code)
    try:
        return model.model_validate_json(response.content)
    except ValidationError:
        detail = f"{response.url} does not answer as a gridcommit server does."
        raise ServiceError([detail], response.status_code) from None


def details(response: httpx.Response) -> list[str]:
    try:
        problem = response.json()
        return [str(fault["detail"]) for fault in problem.get("errors") or [problem]]
    except (ValueError, LookupError, TypeError, AttributeError):
        return [f"{response.url} answered {response.status_code} {response.reason_phrase}."]


def _accepted(response: httpx.Response) -> httpx.Response:
    if response.is_success or response.status_code == httpx.codes.CONFLICT:
        return response
    if response.status_code in BAD_INPUT:
        raise InputError(details(response))
    hint = ["Put your key in GRIDCOMMIT_API_KEY."] * (response.status_code == httpx.codes.UNAUTHORIZED)
    raise ServiceError(details(response) + hint, response.status_code)
