"""Asks the real mypy for the type of each of its options."""

from typing import Any, Dict, Iterator, Tuple

import mypy.config_parser
import mypy.defaults
import mypy.options


def mypy_kind(convert: Any) -> str:
    """Most of mypy's converters are lambdas, so each is known by what it makes of a sample."""
    if convert in (bool, int, str):
        return str(convert.__name__)
    if convert is mypy.config_parser.parse_version:
        return "version"
    try:
        result = convert("a,b:c")
    except Exception:
        return "str"
    if not isinstance(result, list):
        return "str"
    return {1: "regex", 2: "commas", 3: "path_list", 5: "characters"}[len(result)]


def types() -> Iterator[Tuple[str, str]]:
    converters = {name: type(value) for name, value in mypy.options.Options().snapshot().items() if isinstance(value, (int, str, list))}
    converters.update(mypy.config_parser.ini_config_types)
    converters["allow_redefinition_new"] = bool
    yield from ((name, mypy_kind(convert)) for name, convert in converters.items())
    yield from ((name.replace("-", "_") + "_report", "str") for name in mypy.defaults.REPORTER_NAMES)


def lists() -> Dict[str, str]:
    return {"perModule": " ".join(sorted(mypy.options.PER_MODULE_OPTIONS))}
