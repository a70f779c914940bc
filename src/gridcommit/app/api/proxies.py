"""What monitors and reverse proxies expect of every route."""

from starlette.datastructures import Headers, MutableHeaders
from starlette.types import ASGIApp, Message, Receive, Scope, Send

from gridcommit.app.settings import PATH_PREFIX


class HeadAsGet:
    """The server still knows the request as HEAD, so it sends GET's headers and leaves out the body."""

    def __init__(self, app: ASGIApp) -> None:
        self.app = app

    async def __call__(self, scope: Scope, receive: Receive, send: Send) -> None:
        await self.app({**scope, "method": "GET"} if scope.get("method") == "HEAD" else scope, receive, send)


class UnderPrefix:
    """Keeps `Location` and the API reference under a proxy's path prefix: the setting's, or X-Forwarded-Prefix."""

    def __init__(self, app: ASGIApp, prefix: str) -> None:
        self.app, self.prefix = app, prefix

    async def __call__(self, scope: Scope, receive: Receive, send: Send) -> None:
        prefix = (self.prefix or _forwarded_prefix(scope)) if scope["type"] == "http" else ""
        if not prefix:
            return await self.app(scope, receive, send)

        async def send_prefixed(message: Message) -> None:
            if message["type"] == "http.response.start":
                headers = MutableHeaders(scope=message)
                if headers.get("location", "").startswith("/"):
                    headers["location"] = prefix + headers["location"]
            await send(message)

        # Some proxies take the prefix off, and some leave it on.
        path = scope["path"] if f"{scope['path']}/".startswith(f"{prefix}/") else prefix + scope["path"]
        await self.app({**scope, "root_path": prefix, "path": path}, receive, send_prefixed)


def _forwarded_prefix(scope: Scope) -> str:
    """Anyone can send it, and it ends up in a page, so only a plain path is believed."""
    prefix = Headers(scope=scope).get("x-forwarded-prefix", "").rstrip("/")
    return prefix if PATH_PREFIX.fullmatch(prefix) else ""
