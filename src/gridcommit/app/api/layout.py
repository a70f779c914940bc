"""The route that lays a job's network out for a map."""

from fastapi import APIRouter, Response

from gridcommit.app.api.access import Owner
from gridcommit.app.api.backend import TheBackend
from gridcommit.app.api.documents import document, offload_texts
from gridcommit.app.api.errors import documented
from gridcommit.app.api.jobs import JobId
from gridcommit.app.api.rendering import render_layout
from gridcommit.schema.layout import Layout

router = APIRouter(tags=["jobs"], responses=documented(401, 403, 404, 422, 503))
# A job's problem never changes, and a large network takes seconds to lay out.
KEPT = {"Cache-Control": "private, max-age=86400", "Vary": "Authorization"}


@router.get("/jobs/{id}/layout", response_model=Layout)
async def get_layout(job_id: JobId, owner: Owner, backend: TheBackend) -> Response:
    """Where to draw each bus: from its coordinates, or else from the lines that join it to the others."""
    problem = await document(backend, owner, job_id, "problem")
    return Response(await offload_texts(render_layout, problem), headers=KEPT, media_type="application/json")
