"""Brings a log of an earlier format up to date. Imported only when due: Alembic is slow to load."""

import sqlite3
from collections.abc import Callable

from alembic.migration import MigrationContext
from alembic.operations import Operations
from sqlalchemy import Connection, StaticPool, create_engine
from sqlalchemy.exc import DBAPIError

# By the version that each step leads to. A new format adds a step here, raises FORMAT_VERSION,
# and puts a log of its own in tests/stored.
STEPS: dict[int, Callable[[Operations], None]] = {}


def migrate_file(driver: sqlite3.Connection, found: int, wanted: int) -> None:
    """As `migrate`, on a connection that stays open. Raises sqlite3.Error."""
    try:
        with create_engine("sqlite://", creator=lambda: driver, poolclass=StaticPool).connect() as connection:
            migrate(connection, found, wanted)
    except DBAPIError as error:
        raise error.orig or error from error


def migrate(connection: Connection, found: int, wanted: int) -> None:
    """One transaction: a crash leaves the log as it was."""
    with connection.begin():
        connection.exec_driver_sql("BEGIN IMMEDIATE")  # Python's driver begins none for a change of schema
        operations = Operations(MigrationContext.configure(connection))
        for version in range(found + 1, wanted + 1):
            STEPS[version](operations)
        connection.exec_driver_sql(f"PRAGMA user_version={wanted}")
