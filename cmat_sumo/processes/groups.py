"""Starts a process where the terminal's Ctrl-C does not reach it."""

import sys
from typing import Any

# `subprocess` has this name only on Windows.
_CREATE_NEW_PROCESS_GROUP = 0x200


def own_group(platform: str = sys.platform) -> dict[str, Any]:
    """The arguments for `Popen`."""
    if platform == "win32":
        return {"creationflags": _CREATE_NEW_PROCESS_GROUP}
    return {"start_new_session": True}
