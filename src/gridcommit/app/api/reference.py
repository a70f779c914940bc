"""What the OpenAPI document cannot learn from the routes, since those that take a job read their own bodies."""

from functools import cache
from typing import Any

from fastapi import FastAPI
from pydantic import BaseModel

from gridcommit.app.api.errors import Error
from gridcommit.app.readers.pglib.keys import PglibCase
from gridcommit.app.tables.names import TABLES
from gridcommit.schema.job import ChangeRequest, JobRequest, Labels, Parents
from gridcommit.schema.options import Options
from gridcommit.schema.problem import Problem

REFERENCE = "#/components/schemas/{model}"
EXAMPLE = {
    "name": "tomorrow",
    "problem": {
        "demand_mw": [150, 300, 200],
        "reserve_fraction": 0.1,
        "units": [
            {"name": "coal", "min_mw": 100, "max_mw": 250, "cost_linear": 20, "cost_constant": 500, "initial_hours": 8},
            {"name": "gas", "min_mw": 20, "max_mw": 100, "cost_linear": 45, "hot_start_cost": 300, "initial_hours": -4},
        ],
    },
    "options": {"time_limit_seconds": 10},
}
FILES = {
    "file": "A whole problem: JSON, another tool's model, or a workbook with a sheet for each table.",
    **{name: f"{meaning} CSV, TSV, XLSX, XLS or ODS." for name, meaning in TABLES.items()},
}
TABLE_HELP = {
    "column": "HEADER=MEANING reads a table's column as if it were headed so, as in ND=demand. One on each line.",
    "fuel_price": "PRICE or FUEL=PRICE, for a units table with heat rates. One on each line.",
}


def _plain(field: dict[str, Any]) -> dict[str, Any]:
    """A field's schema as a form or a query can spell it: no null, no list, and no default to be sent unasked."""
    schema = field.get("anyOf", [field])[0]
    schema = schema.get("oneOf", [schema])[0]
    return {key: value for key, value in schema.items() if key not in ("default", "title", "description")}


def _form() -> dict[str, Any]:
    fields = Problem.model_json_schema()["properties"]
    scalars = {name: _plain(field) for name, field in fields.items() if field.get("type") != "array"}
    files = {name: {"type": "string", "format": "binary", "description": text} for name, text in FILES.items()}
    labels = {"name": {"type": "string"}, "tags": {"type": "string", "description": "A JSON object of strings."}}
    parents = {name: _plain(field) for name, field in Parents.model_json_schema()["properties"].items()}
    helps = {name: {"type": "string", "description": text} for name, text in TABLE_HELP.items()}
    return {"type": "object", "properties": files | helps | labels | parents | scalars}


def _referring_to(*models: type[BaseModel]) -> dict[str, Any]:
    return {"anyOf": [{"$ref": REFERENCE.format(model=model.__name__)} for model in models]}


JOB_INPUT = {
    "parameters": [
        {"name": name, "in": "query", "description": field["description"], "schema": _plain(field)}
        for name, field in Options.model_json_schema()["properties"].items()
    ],
    "requestBody": {
        "required": True,
        "description": (
            "A job, a problem alone, tables, or a file of PyPSA, UnitCommitment.jl, Egret, MATPOWER or PGLib-UC as it "
            "is. The query's options win."
        ),
        "content": {
            "application/json": {
                "schema": _referring_to(JobRequest, ChangeRequest, Problem, PglibCase),
                "example": EXAMPLE,
            },
            "multipart/form-data": {"schema": _form()},
        },
    },
}
LABELS_INPUT = {"requestBody": {"required": True, "content": {"application/json": {"schema": _referring_to(Labels)}}}}
JOB_LINKS = {
    operation: {"operationId": operation, "parameters": {"id": "$response.body#/id"}}
    for operation in (
        *("get_job", "get_schedule", "get_statistics", "get_convergence", "get_problem"),
        *("relabel_job", "cancel_job", "delete_job"),
    )
}


def complete_reference(app: FastAPI, with_keys: bool) -> None:
    from_routes = app.openapi

    @cache
    def openapi() -> dict[str, Any]:
        document = from_routes()
        for model in (JobRequest, ChangeRequest, Labels, PglibCase, Error):
            schema = model.model_json_schema(ref_template=REFERENCE)
            document["components"]["schemas"] |= schema.pop("$defs", {}) | {model.__name__: schema}
        if with_keys:
            document["components"]["securitySchemes"] = {"key": {"type": "http", "scheme": "bearer"}}
            for operation in (operation for path in document["paths"].values() for operation in path.values()):
                if "401" in operation["responses"]:
                    operation["security"] = [{"key": []}]
        return document

    app.openapi = openapi  # type: ignore[method-assign]
