"""The statuses as a result holds them: by name."""

from typing import Any


def is_steady(status: Any) -> Any:
    """Which of these statuses are of a flow that gets from inlet to outlet."""
    return (status == "ok") | (status == "choked_exit")
