"""How the page's own files are served."""

import pytest


@pytest.mark.parametrize("path", ["/", "/assets/page/main.js", "/assets/plotly.min.js"])
def test_a_file_is_sent_once_and_confined_to_this_host(service, path):
    first = service.client.get(path)
    assert first.status_code == 200
    assert "default-src 'self'" in first.headers["Content-Security-Policy"]
    assert service.client.get(path, headers={"If-None-Match": first.headers["ETag"]}).status_code == 304


@pytest.mark.parametrize("path", ["nothing.js", "view", "%2E%2E/routes.py", "%00", "examples/nothing"])
def test_anything_else_under_assets_is_not_found(service, path):
    assert service.client.get(f"/assets/{path}").status_code == 404
