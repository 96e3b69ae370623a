"""Give a flow a Prefect server: the user's, or one on loopback that ends with this process.

Prefect's own temporary server outlives a killed parent, and two of them starting at once in an
empty home corrupt each other's database. Run as a module, this file is the server.
"""

import os
import socket
import subprocess
import sys
import tempfile
import threading
import time
import urllib.request
import uuid
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from pathlib import Path

from filelock import FileLock

from hxpipe.errors import HxpipeError

_START_SECONDS = 300
_NO_TELEMETRY = {
    "DO_NOT_TRACK": "1",
    "PREFECT_SERVER_ANALYTICS_ENABLED": "false",
    "PREFECT_CLOUD_ENABLE_ORCHESTRATION_TELEMETRY": "false",
    "PREFECT_TELEMETRY_ENABLE_RESOURCE_METRICS": "false",
}


def switch_off_telemetry() -> None:
    """Prefect reads these when it is imported."""
    os.environ.update(_NO_TELEMETRY)


@contextmanager
def prefect_server(
    scheduling: bool = False, meanwhile: Callable[[], object] = lambda: None
) -> Iterator[str]:
    """Yield the API's address. `meanwhile` runs while the server starts, with Prefect set up."""
    switch_off_telemetry()
    if address := os.environ.get("PREFECT_API_URL"):
        meanwhile()
        _refuse_if_unreachable(address)
        yield address
        return
    with socket.create_server(("127.0.0.1", 0)) as probe:
        port = probe.getsockname()[1]
    address = os.environ["PREFECT_API_URL"] = f"http://127.0.0.1:{port}/api"
    for name in ("NO_PROXY", "no_proxy"):
        os.environ[name] = ",".join(filter(None, [os.environ.get(name), "127.0.0.1"]))
    with tempfile.TemporaryFile() as log:
        server = None
        try:
            with _sole_starter():
                server = subprocess.Popen(
                    [sys.executable, "-P", "-m", __name__, str(port), *["scheduling"] * scheduling],
                    stdin=subprocess.PIPE,
                    stdout=log,
                    stderr=log,
                    start_new_session=True,  # Ctrl-C is for the flow, which still needs its server.
                )
                meanwhile()
                if not _comes_up(server, address):
                    log.seek(0)
                    last_line = log.read().decode(errors="replace").strip().rpartition("\n")[2]
                    raise HxpipeError(f"the local Prefect server did not start: {last_line}")
            yield address
        finally:
            os.environ.pop("PREFECT_API_URL", None)
            if server:
                _stop(server)


@contextmanager
def _sole_starter() -> Iterator[None]:
    """One server starts at a time, since starting migrates Prefect's database."""
    home = Path(os.environ.get("PREFECT_HOME", "~/.prefect")).expanduser()
    home.mkdir(parents=True, exist_ok=True)
    unfinished = home / "hxpipe-first-start"
    with FileLock(home / "hxpipe-start.lock"):
        if unfinished.exists():  # The last start was cut short, with the database half made.
            mark = uuid.uuid4().hex[:8]
            for path in home.glob("prefect.db*"):
                path.rename(home / f"unfinished-{mark}-{path.name}")
        if not (home / "prefect.db").exists():
            unfinished.touch()
        yield
        unfinished.unlink(missing_ok=True)


def _comes_up(server: subprocess.Popen[bytes], address: str) -> bool:
    direct = urllib.request.build_opener(urllib.request.ProxyHandler({}))
    deadline = time.monotonic() + _START_SECONDS
    while server.poll() is None and time.monotonic() < deadline:
        try:
            with direct.open(f"{address}/health", timeout=5):
                return True
        except OSError:
            time.sleep(0.05)
    return False


def _refuse_if_unreachable(address: str) -> None:
    from prefect import get_client

    with get_client(sync_client=True) as client:
        if error := client.api_healthcheck():
            raise HxpipeError(
                f"the Prefect server in PREFECT_API_URL, {address}, does not answer ({error}). "
                "Start it, or unset the variable to run without one."
            )


def _stop(server: subprocess.Popen[bytes]) -> None:
    try:
        server.communicate(timeout=15)  # Closes its standard input, which is its signal to end.
    except subprocess.TimeoutExpired:
        server.kill()
        server.wait()


def _serve(port: int, scheduling: bool) -> None:
    stop: list[Callable[[], None]] = []

    def end_with_parent() -> None:
        while os.read(sys.stdin.fileno(), 1024):
            pass
        if stop:
            stop[0]()
            time.sleep(10)
        os._exit(0)

    threading.Thread(target=end_with_parent, daemon=True).start()
    os.environ["PREFECT_SERVER_REGISTER_BLOCKS_ON_START"] = "false"
    import uvicorn
    from prefect.server.api.server import create_app

    app = create_app(ephemeral=not scheduling)
    server = uvicorn.Server(uvicorn.Config(app, host="127.0.0.1", port=port, log_level="error"))
    stop.append(lambda: setattr(server, "should_exit", True) if server.started else os._exit(0))
    server.run()
    os._exit(0)


if __name__ == "__main__":
    _serve(int(sys.argv[1]), "scheduling" in sys.argv)
