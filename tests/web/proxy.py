"""A proxy that serves a service under a path prefix, and nothing outside it."""

import contextlib
import threading
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer

import httpx

PREFIX = "/planning"


@contextlib.contextmanager
def behind_a_proxy(url):
    """Gives the page's address. A request that leaves the prefix fails the test."""
    strays = []

    class Handler(BaseHTTPRequestHandler):
        def forward(self):
            if not self.path.startswith(f"{PREFIX}/"):
                strays.append(self.path)
                return self.send_error(404)
            body = self.rfile.read(int(self.headers.get("Content-Length", 0)))
            headers = {name.lower(): value for name, value in self.headers.items()} | {"accept-encoding": "identity"}
            answer = upstream.request(self.command, self.path.removeprefix(PREFIX), content=body, headers=headers)
            with contextlib.suppress(ConnectionError):  # The page drops the requests of a view that it has left.
                self.send_response_only(answer.status_code)
                for name, value in answer.headers.items():
                    if name != "transfer-encoding":
                        self.send_header(name, value)
                self.end_headers()
                self.wfile.write(answer.content)

        do_GET = do_POST = do_PATCH = do_DELETE = forward

    with (
        httpx.Client(base_url=url, trust_env=False, timeout=60) as upstream,
        ThreadingHTTPServer(("127.0.0.1", 0), Handler) as server,
    ):
        server.socket.listen(64)
        threading.Thread(target=server.serve_forever, daemon=True).start()
        try:
            yield f"http://127.0.0.1:{server.server_port}{PREFIX}/"
        finally:
            server.shutdown()
    assert strays == []
