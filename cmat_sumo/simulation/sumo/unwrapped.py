"""Reaches libsumo's functions without their Python wrappers, which cost as much as they do."""

from typing import Any


def unwrapped(connection: Any, domain: str, name: str) -> Any:
    """Any other kind of connection gives its usual function."""
    compiled = getattr(getattr(connection, "_libsumo", None), f"{domain}_{name}", None)
    return compiled or getattr(getattr(connection, domain), name)
