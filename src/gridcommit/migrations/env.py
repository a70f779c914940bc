"""Alembic's entry point. `gridcommit.store.migrate` hands it an open connection."""

from alembic import context

from gridcommit.store.tables import metadata

context.configure(connection=context.config.attributes["connection"], target_metadata=metadata)
with context.begin_transaction():
    context.run_migrations()
