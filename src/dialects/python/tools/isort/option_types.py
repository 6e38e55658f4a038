"""Asks the real isort for the type of each of its options."""

from typing import Dict, Iterator, Tuple

import isort.settings
from isort.wrap_modes import WrapModes


def types() -> Iterator[Tuple[str, str]]:
    return ((name, type(value).__name__) for name, value in isort.settings._DEFAULT_SETTINGS.items())


def lists() -> Dict[str, str]:
    return {"wrapModes": " ".join(mode.name for mode in WrapModes)}
