"""Takes a JSON list of folders on standard input, and prints what each real tool makes of the config in each.

A folder must be the top of its own search: it needs a .git folder, and an empty pytest.ini in the folder above.
"""

import configparser
import contextlib
import io
import json
import os
import sys
import tomllib
import warnings
from pathlib import Path
from typing import Any, Callable

import isort
import mypy.main
from _pytest.config import get_config
from _pytest.config.findpaths import locate_config
from coverage.config import read_coverage_config
from mypy.config_parser import parse_config_file
from mypy.options import Options

Answer = dict[str, Any]
_, _, STRICT = mypy.main.define_options()
# The generated configs use this variable. Each folder is read with it set, and with it unset.
VARIABLE = "PLACE"


def ask_pytest() -> Answer:
    root, file, values, _ = locate_config(Path.cwd(), [])
    config = get_config([])
    for name, kind in [("addopts", "args"), ("pythonpath", "paths"), ("env", "linelist"), ("minversion", "string")]:
        config._parser.addini(name, name, kind)
    config._inipath, config._inicfg = file, values
    answer: Answer = {"is the root": root == Path.cwd()}
    for name, written in values.items():
        try:
            known = name in config._parser._inidict or name in config._parser._ini_aliases
            answer[name] = config.getini(name) if known else written.value
        except Exception:
            answer[name] = "cannot be read"
    return answer


def ask_mypy() -> Answer:
    options, complaints = Options(), io.StringIO()
    parse_config_file(options, lambda: [setattr(options, *flag) for flag in STRICT], None, complaints, complaints)
    answer = {name: value for name, value in options.snapshot().items() if name not in ("config_file", "per_module_options")}
    # What a module gets also depends on the order of the patterns, so some modules are resolved in full.
    for module in ["a", "a.tests", "a.b", "a.b.tests", "c", "c.tests", "d.e"]:
        resolved = options.clone_for_module(module)
        answer[f"for {module}"] = {name: getattr(resolved, name, None) for name in sorted(mypy.options.PER_MODULE_OPTIONS)}
    file = options.config_file
    if file and file.endswith(".toml"):
        answer["pydantic"] = tomllib.loads(Path(file).read_text())["tool"].get("pydantic-mypy", {})
    elif file:
        parser = configparser.RawConfigParser()
        parser.read(file)
        section = parser["pydantic-mypy"] if "pydantic-mypy" in parser else {}
        answer["pydantic"] = {name: parser.BOOLEAN_STATES.get(text.lower(), text) for name, text in section.items()}
    answer["skips a file"] = any(sign in complaints.getvalue() for sign in ("While reading from", "no section headers", "parsing errors"))
    return answer


def ask_coverage() -> Answer:
    config = read_coverage_config(True, lambda message: None)
    answer = {name: value for name, value in vars(config).items() if name[0] != "_" and not name.startswith("config_file")}
    return answer | {"order of paths": list(config.paths)}


def ask_isort() -> Answer:
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always")
        config = isort.Config(settings_path=os.getcwd())
    answer = {name: value for name, value in vars(config).items() if name[0] != "_" and name != "sources"}
    return answer | {"skips a file": any("Failed to pull" in str(it.message) for it in caught)}


def as_json(value: object) -> object:
    return sorted(str(item) for item in value) if isinstance(value, (set, frozenset)) else str(value)


def safely(ask: Callable[[], Answer]) -> Answer:
    try:
        return ask()
    except BaseException:
        return {"fails": True}


def read(folder: str) -> Answer:
    answers = {}
    with contextlib.chdir(folder):
        answers["pytest"], answers["isort"] = safely(ask_pytest), safely(ask_isort)
        for value in (None, "here"):
            os.environ.update({VARIABLE: value}) if value else os.environ.pop(VARIABLE, None)
            answers[f"mypy, {value}"], answers[f"coverage, {value}"] = safely(ask_mypy), safely(ask_coverage)
    return dict(json.loads(json.dumps(answers, default=as_json).replace(folder, ".")))


os.environ["HOME"] = os.environ["XDG_CONFIG_HOME"] = "/nonexistent"
json.dump([read(folder) for folder in json.load(sys.stdin)], sys.stdout)
