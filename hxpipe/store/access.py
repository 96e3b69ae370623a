"""Open a store briefly, waiting for other processes, and only if it is one that we know."""

import random
import re
import time
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path

import duckdb

from hxpipe.data import data_path
from hxpipe.engine.geometry import OFFLINE
from hxpipe.errors import HxpipeError, InputError

Connection = duckdb.DuckDBPyConnection
# Newer files cannot be opened by DuckDB 1.4, which many SQL tools still carry. With the default
# block size, the many small tables would take over 10 MB before holding anything.
_NEW_FILE = "STORAGE_VERSION 'v1.4.0', BLOCK_SIZE 16384"


class StoreBusy(HxpipeError):
    """Another process holds the file."""


@dataclass(frozen=True)
class Store:
    path: Path

    def __post_init__(self) -> None:
        if self.path.is_symlink():  # Every name of a store must share its snapshot and its lock.
            object.__setattr__(self, "path", self.path.resolve())

    @property
    def snapshot(self) -> Path:
        return self.path.with_name(f"{self.path.stem}.snapshot{self.path.suffix}")

    @property
    def work(self) -> Path:
        """Holds locks, drafts, and finished runs that are waiting to be stored."""
        return self.path.with_name(f".{self.path.name}.work")


def migrations() -> list[Path]:
    """The schema's version is the number of these that it has had."""
    return sorted(data_path("sql", "migrations").glob("*.sql"))


def quoted(text: object) -> str:
    return "'" + str(text).replace("'", "''") + "'"


def attach(connection: Connection, path: Path, alias: str, mode: str) -> None:
    """`mode` is read, write or create."""
    options = {"read": ", READ_ONLY", "create": f", {_NEW_FILE}"}
    connection.execute(
        f"ATTACH {quoted(path.absolute())} AS {alias} (TYPE duckdb{options.get(mode, '')})"
    )


@contextmanager
def opened(path: Path, mode: str, wait: float = 0) -> Iterator[Connection]:
    """Attached to a fresh connection, since a direct one can serve a file since replaced."""
    deadline = time.monotonic() + wait
    with duckdb.connect(config={**OFFLINE, "python_enable_replacements": "false"}) as connection:
        while True:
            try:
                attach(connection, path, "store", mode)
                break
            except duckdb.Error as error:
                if not re.search(
                    r"(?i)\block\b|used by another|file handle conflict", _cause(error, path)
                ):
                    raise _unusable(path, mode, error) from error
                if time.monotonic() >= deadline:
                    holder = re.search(r"held in (.*?\(PID \d+\))", str(error))
                    who = holder[1] if holder else "another connection"
                    raise StoreBusy(f"{path} is held open by {who}") from error
                time.sleep(random.uniform(0.02, 0.1))
        connection.execute("USE store")
        yield connection


def _cause(error: Exception, path: Path) -> str:
    return str(error).replace(str(path.absolute()), "it").splitlines()[0]


def _unusable(path: Path, mode: str, error: Exception) -> HxpipeError:
    if mode == "read":
        return InputError(
            f"{path} is not an hxpipe store, and is left as it is ({_cause(error, path)})"
        )
    return HxpipeError(f"cannot write {path}: {_cause(error, path)}")


def schema_version(connection: Connection, path: Path) -> int:
    """Refuse a file that is not ours, or that a later release wrote."""
    try:
        ((version, release),) = connection.sql(
            "SELECT schema_version, hxpipe_version FROM hxpipe_schema "
            "ORDER BY schema_version DESC LIMIT 1"
        ).fetchall()
    except (duckdb.CatalogException, duckdb.BinderException, ValueError) as error:
        raise InputError(f"{path} is not an hxpipe store, and is left as it is") from error
    if version > len(migrations()):
        raise InputError(
            f"{path} was written by a newer hxpipe ({release}, schema {version}; this one knows "
            f"up to {len(migrations())}), and is left as it is. Upgrade hxpipe, or use another "
            "--db."
        )
    return int(version)
