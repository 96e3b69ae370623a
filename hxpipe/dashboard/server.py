"""Start the dashboard on loopback, with nothing sent anywhere."""

import socket
from pathlib import Path

from hxpipe.errors import HxpipeError, import_extra

_SETTINGS = {
    "server.address": "127.0.0.1",
    "server.headless": "true",
    "server.fileWatcherType": "none",
    "browser.gatherUsageStats": "false",
    "client.toolbarMode": "minimal",
    "theme.base": "light",
    "theme.primaryColor": "#1f6fb2",
}


def serve(db: Path, port: int, units: str) -> None:
    command = import_extra("streamlit.web.cli", "dashboard")
    try:
        socket.create_server(("127.0.0.1", port)).close()
    except OSError as error:
        raise HxpipeError(
            f"cannot listen on port {port}: {error.strerror}. Choose another --port."
        ) from error
    # Streamlit asks an outside service for this machine's address whenever a foreign page calls.
    network = import_extra("streamlit.net_util", "dashboard")
    for look_up in ("get_external_ip", "get_internal_ip"):
        setattr(network, look_up, lambda: None)
    flags = [f"--{name}={value}" for name, value in {**_SETTINGS, "server.port": port}.items()]
    app = Path(__file__).with_name("app.py")
    command.main(["run", str(app), *flags, "--", str(db.absolute()), units], standalone_mode=False)
