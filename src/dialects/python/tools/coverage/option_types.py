"""Asks the real coverage for the type of each of its options."""

from typing import Iterator, Tuple

from coverage.config import CoverageConfig


def types() -> Iterator[Tuple[str, str]]:
    for _, where, *kind in CoverageConfig.CONFIG_FILE_OPTIONS:
        yield where, kind[0] if kind else "str"
