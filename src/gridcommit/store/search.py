"""Lists of an owner's jobs, newest first, by status, part of a name and tags.

A name is indexed by its pieces of up to three characters. The extension pg_trgm would do that, but a server may lack
it, or a role the right to create it.
"""

import unicodedata
from dataclasses import dataclass
from datetime import datetime
from uuid import UUID

import sqlalchemy as sa
from sqlalchemy.dialects.postgresql import ARRAY, JSONB

from gridcommit.schema.job import Job, Status
from gridcommit.store.reading import SHOWN, to_job
from gridcommit.store.tables import jobs

PIECE = 3
# The indexes give every match, in no order. What is common fills a page sooner from this many of the newest jobs.
RECENT_JOBS = 2000

Conditions = list[sa.ColumnElement[bool]]


@dataclass(frozen=True)
class Search:
    status: Status | None = None
    text: str = ""
    """Part of the name, in any case."""
    tags: tuple[str, ...] = ()
    """Each as key:value."""
    before: tuple[datetime, UUID] | None = None


def name_columns(name: str | None) -> dict[str, str | None]:
    """Postgres may know the case of ASCII letters only, so any other name is also stored folded."""
    return {"name": name, "folded_name": None if name is None or name.isascii() else _fold(name)}


def page(connection: sa.Connection, owner: str, limit: int, search: Search) -> list[Job]:
    if "\0" in search.text + "".join(search.tags):
        return []  # Postgres refuses it in any text, so no job has it.
    scope = _scope(owner, search)
    if not search.text and not search.tags:
        return _jobs(connection, _newest(sa.select(*SHOWN).where(*scope), limit))
    recent = _newest(sa.select(*SHOWN, jobs.c.folded_name).where(*scope), RECENT_JOBS).subquery()
    found = _jobs(connection, _newest(sa.select(recent).where(*_matches(recent, search)), limit))
    if len(found) == limit:
        return found
    indexed = sa.select(jobs.c.id, jobs.c.created_at).where(*scope, *_has_pieces(search), *_matches(jobs, search))
    newest = _newest(sa.select(indexed.cte().prefix_with("MATERIALIZED")), limit).subquery()
    return _jobs(connection, _newest(sa.select(*SHOWN).join(newest, newest.c.id == jobs.c.id), limit))


def _fold(text: str) -> str:
    return unicodedata.normalize("NFC", text).casefold()


def _scope(owner: str, search: Search) -> Conditions:
    conditions = [jobs.c.owner == owner]
    if search.status:
        conditions.append(jobs.c.status == search.status)
    if search.before:
        conditions.append(sa.tuple_(jobs.c.created_at, jobs.c.id) < search.before)
    return conditions


def _matches(rows: sa.FromClause, search: Search) -> Conditions:
    tags = sa.cast(rows.c.tags, JSONB)
    # A key may have colons of its own, so each colon is tried as the one before the value.
    conditions = [
        sa.or_(*(tags.contains({tag[:at]: tag[at + 1 :]}) for at, sign in enumerate(tag) if sign == ":"))
        for tag in search.tags
    ]
    if search.text:
        name = sa.func.coalesce(rows.c.folded_name, sa.func.lower(rows.c.name.collate("C")))
        conditions.append(sa.func.strpos(name, _fold(search.text)) > 0)
    return conditions


def _has_pieces(search: Search) -> Conditions:
    text = _fold(search.text)
    pieces = [text[at : at + PIECE] for at in range(max(1, len(text) - PIECE + 1))]
    indexed = sa.func.name_pieces(jobs.c.name, jobs.c.folded_name, type_=ARRAY(sa.Text))
    return [indexed.contains(pieces)] if text else []


def _newest(query: sa.Select[*tuple[object, ...]], limit: int) -> sa.Select[*tuple[object, ...]]:
    columns = query.selected_columns
    return query.order_by(columns.created_at.desc(), columns.id.desc()).limit(limit)


def _jobs(connection: sa.Connection, query: sa.Select[*tuple[object, ...]]) -> list[Job]:
    return [to_job(row) for row in connection.execute(query)]
