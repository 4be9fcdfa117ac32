"""What a registry names is imported on first use, so that no job waits for another's libraries."""

from importlib import import_module
from typing import Any


def load(place: str) -> Any:
    """The object at `place`, like "jobs.design:design"."""
    module, name = place.split(":")
    return getattr(import_module(f"pumpwright.{module}"), name)
