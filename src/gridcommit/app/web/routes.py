"""The page and the files that it loads. None of them holds a job, so none needs a key."""

from typing import Any

from fastapi import APIRouter, HTTPException, Request, Response
from fastapi.staticfiles import StaticFiles

from gridcommit.app.web.assets import PLOTLY, STATIC
from gridcommit.app.web.examples import EXAMPLES

# Plotly writes style attributes, and draws a heat map as a data: image.
POLICY = (
    "default-src 'self'; style-src 'self' 'unsafe-inline'; img-src 'self' data: blob:; "
    "base-uri 'none'; form-action 'none'; frame-ancestors 'none'"
)
# Asking again each time costs a 304, and no browser keeps half of an old version after an upgrade.
HEADERS = {"Cache-Control": "no-cache", "Content-Security-Policy": POLICY, "X-Content-Type-Options": "nosniff"}

router = APIRouter(include_in_schema=False)
_own_files = StaticFiles(directory=STATIC)
_plotly_files = StaticFiles(directory=PLOTLY.parent, follow_symlink=True)


@router.get("/")
async def page(request: Request) -> Response:
    return await _serve(_own_files, "index.html", request)


@router.get("/assets/plotly.min.js")
async def plotly(request: Request) -> Response:
    return await _serve(_plotly_files, PLOTLY.name, request)


@router.get("/assets/examples")
async def examples() -> list[dict[str, str]]:
    return [{"key": key, "title": example.title, "summary": example.summary} for key, example in EXAMPLES.items()]


@router.get("/assets/examples/{key}")
def example(key: str) -> dict[str, Any]:
    if key not in EXAMPLES:
        raise HTTPException(404, "There is no such example.")
    return EXAMPLES[key].job()


@router.get("/assets/{path:path}")
async def asset(path: str, request: Request) -> Response:
    return await _serve(_own_files, path, request)


async def _serve(folder: StaticFiles, path: str, request: Request) -> Response:
    response = await folder.get_response(path, request.scope)
    response.headers.update(HEADERS)
    return response
