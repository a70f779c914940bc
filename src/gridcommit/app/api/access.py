"""Who may use the service: the holder of a key or, with no keys set, anyone but another site's page."""

import hashlib
import hmac
import ipaddress
from typing import Annotated
from urllib.parse import urlsplit

from fastapi import Depends, HTTPException, Request
from pydantic import SecretStr
from starlette.datastructures import Headers
from starlette.types import ASGIApp, Receive, Scope, Send

from gridcommit.app.api.errors import error_response
from gridcommit.app.intake.errors import shorten
from gridcommit.app.settings import owners_by_key


class Keys:
    def __init__(self, setting: SecretStr) -> None:
        self._owners = [(_digest(key), owner) for key, owner in owners_by_key(setting).items()]

    def owner_of(self, key: str) -> str | None:
        if not self._owners:
            return "default"
        # Digests have one length, and all are compared, so the time taken tells nothing about any key.
        digest = _digest(key)
        matches = [owner for known, owner in self._owners if hmac.compare_digest(known, digest)]
        return matches[0] if matches else None


def _digest(key: str) -> bytes:
    return hashlib.sha256(key.encode()).digest()


async def _owner(request: Request) -> str:
    keys: Keys = request.app.state.keys
    scheme, _, key = request.headers.get("authorization", "").partition(" ")
    key = key.strip() if scheme.lower() == "bearer" else ""
    if owner := keys.owner_of(key):
        return owner
    detail = "This API key is not known." if key else "Send an API key, as the header Authorization: Bearer KEY."
    raise HTTPException(401, detail, {"WWW-Authenticate": "Bearer"})


Owner = Annotated[str, Depends(_owner)]


class SameSiteOnly:
    """Stops a page from elsewhere, open in the user's browser, from using a service that has no keys.

    Such a page either sends its own Origin, or points its own DNS name at this address and so sends its own Host.
    """

    def __init__(self, app: ASGIApp, allowed_hosts: str) -> None:
        self.app = app
        self.names = {_name(host.strip()) for host in allowed_hosts.split(",")} - {""}

    async def __call__(self, scope: Scope, receive: Receive, send: Send) -> None:
        refusal = self._refusal(Headers(scope=scope)) if scope["type"] == "http" else None
        await (error_response(403, refusal) if refusal else self.app)(scope, receive, send)

    def _refusal(self, headers: Headers) -> str | None:
        host, origin = headers.get("host", "localhost").lower(), headers.get("origin")
        name = _name(host)
        if name != "localhost" and name not in self.names and not _is_address(name):
            return f"The host '{shorten(host)}' is not allowed. Add it to GRIDCOMMIT_ALLOWED_HOSTS, or set API keys."
        site = (origin or "").lower().partition("://")[2]
        # Behind a proxy, the page's own origin has an allowed name while Host has the address behind it.
        if origin is not None and site != host and (_name(site) not in self.names or _name(site) == name):
            return f"A page from '{shorten(origin)}' may not use this service."
        return None


def _name(host: str) -> str:
    try:
        return urlsplit(f"//{host}").hostname or ""
    except ValueError:
        return ""


def _is_address(name: str) -> bool:
    try:
        ipaddress.ip_address(name)
    except ValueError:
        return False
    return True
