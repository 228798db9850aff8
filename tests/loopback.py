"""The check that a server which a test has started cannot be reached from another computer."""

from contextlib import suppress

import psutil


def listening(pid):
    """The IP addresses on which a process and its children listen."""
    process, found = psutil.Process(pid), set()
    for each in [process, *process.children(recursive=True)]:
        with suppress(psutil.NoSuchProcess):
            found |= {own.laddr.ip for own in each.net_connections() if own.status == psutil.CONN_LISTEN}
    return found
