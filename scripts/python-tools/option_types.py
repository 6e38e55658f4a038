"""Prints, as JSON, the names of each tool's options, grouped by the type that the tool itself gives them."""

import json
from collections import defaultdict
from importlib.metadata import version
from typing import Any, Dict, Iterable, Iterator, Tuple

import isort.settings
import mypy.config_parser
import mypy.defaults
import mypy.options
from _pytest.config import _prepareconfig
from coverage.config import CoverageConfig
from isort.wrap_modes import WrapModes

Types = Iterator[Tuple[str, str]]


def pytest_kind(kind: Any) -> str:
    """An option takes one type, one of some words, or a tuple of such choices."""
    named = [choice for choice in (kind if isinstance(kind, tuple) else (kind,)) if isinstance(choice, str)]
    if len(named) > 1:
        return "number_or_string"
    return named[0] if named else "string"


def pytest_types(*flags: str) -> Types:
    parser = _prepareconfig(["-c", "/dev/null", "--noconftest", *flags])._parser
    kinds = {name: kind for name, (_, kind, _) in parser._inidict.items()}
    kinds.update({alias: kinds[name] for alias, name in parser._ini_aliases.items()})
    return ((name, pytest_kind(kind)) for name, kind in kinds.items())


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


def mypy_types() -> Types:
    converters = {name: type(value) for name, value in mypy.options.Options().snapshot().items() if isinstance(value, (int, str, list))}
    converters.update(mypy.config_parser.ini_config_types)
    converters["allow_redefinition_new"] = bool
    yield from ((name, mypy_kind(convert)) for name, convert in converters.items())
    yield from ((name.replace("-", "_") + "_report", "str") for name in mypy.defaults.REPORTER_NAMES)


def coverage_types() -> Types:
    for _, where, *kind in CoverageConfig.CONFIG_FILE_OPTIONS:
        yield where, kind[0] if kind else "str"


def isort_types() -> Types:
    return ((name, type(value).__name__) for name, value in isort.settings._DEFAULT_SETTINGS.items())


def grouped(types: Iterable[Tuple[str, str]]) -> Dict[str, str]:
    names = defaultdict(list)
    for name, kind in types:
        names[kind].append(name)
    return {kind: " ".join(sorted(names[kind])) for kind in sorted(names)}


print(
    json.dumps(
        {
            "releases": {name: version(name) for name in ("pytest", "mypy", "coverage", "isort")},
            "pytest": grouped(pytest_types()),
            "pytestPluginOptions": " ".join(sorted(dict(pytest_types()).keys() - dict(pytest_types("--disable-plugin-autoload")).keys())),
            "mypy": grouped(mypy_types()),
            "mypyPerModule": " ".join(sorted(mypy.options.PER_MODULE_OPTIONS)),
            "coverage": grouped(coverage_types()),
            "isort": grouped(isort_types()),
            "isortWrapModes": " ".join(mode.name for mode in WrapModes),
        },
        indent=2,
    )
)
