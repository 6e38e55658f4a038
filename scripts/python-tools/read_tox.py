"""Takes a JSON list of questions on standard input, and prints what the installed tox makes of each config.

A question has `files`, the texts of a project; `words`, among which are the keys to ask for; `unlisted`, names to
try with -e; and `runs` by name, each with its `posargs`, its `variables`, and `windows` to split commands as on Windows.
The script works with every tox that reads TOML. It starts no interpreter and builds no environment.
"""

import copy
import json
import logging
import os
import re
import sys
import tempfile
from pathlib import Path
from types import SimpleNamespace
from typing import Any

from tox.config.cli.parse import get_options
from tox.config.loader import str_convert
from tox.config.loader.ini import factor
from tox.config.set_env import SetEnv
from tox.config.sets import ConfigSet
from tox.config.source import discover_source
from tox.config.types import Command, EnvList
from tox.plugin.manager import MANAGER
from tox.report import HandledError
from tox.session.env_select import CliEnv
from tox.session.state import State
from tox.tox_env.python.virtual_env.api import VirtualEnv

FAILS = "tox fails"
# These keys are compared through their effects, or are meant to differ between the formats.
SKIPPED_KEYS = {"base", "requires", "min_version", "default_base_python", "config_file_path", "runner"}
MODULES_THAT_ASK_THE_PLATFORM = (str_convert, factor)
PYTHON_SPEC = re.compile(r"^(?:python|py)?([23])\.?(\d*)$")
SET_BY_TOX = re.compile("PIP_|PYTHON|TOX_|VIRTUAL_ENV")


def avoid_interpreters() -> None:
    """Every environment gets the running Python, so that no interpreter is looked for."""
    environments = open_config([], ["py"]).envs
    running = environments["py"].base_python
    VirtualEnv._get_python = lambda *_: running
    for method in ("env_python", "env_bin_dir", "env_site_package_dir", "env_site_package_dir_plat"):
        setattr(VirtualEnv, method, lambda env, name=method: env.env_dir / name)


def resolve_env_dir() -> None:
    """An old release leaves a relative env_dir as it is, in both formats. The newest joins it to the project's folder."""
    add_config = ConfigSet.add_config

    def with_absolute_env_dir(conf: ConfigSet, keys: Any, *rest: Any, **options: Any) -> Any:
        if keys == ["env_dir", "envdir"]:
            options.setdefault("post_process", Path.absolute)
        return add_config(conf, keys, *rest, **options)

    ConfigSet.add_config = with_absolute_env_dir


def plain(value: Any) -> Any:
    if isinstance(value, Command):
        prefix = "-" if value.ignore_exit_code else "!" if value.invert_exit_code else ""
        return {"prefix": prefix, "words": [str(word) for word in value.args]}
    if isinstance(value, SetEnv):
        return {name: attempt(lambda: value.load(name)) for name in sorted(value)}
    if isinstance(value, EnvList):
        return value.envs
    if hasattr(value, "lines"):
        return [line.strip() for line in value.lines() if line.strip()]
    if isinstance(value, dict):
        return {key: plain(item) for key, item in value.items()}
    if isinstance(value, (list, set)):
        return [plain(item) for item in (sorted(value) if isinstance(value, set) else value)]
    return value if isinstance(value, (bool, int, float, type(None))) else str(value)


def attempt(read: Any) -> Any:
    try:
        return plain(read())
    except Exception:
        return FAILS


def settings_of(conf: Any, words: set[str]) -> dict[str, Any]:
    names = {conf.primary_key(word) for word in words if word in conf} - SKIPPED_KEYS
    settings = {name: attempt(lambda: conf[name]) for name in sorted(names)}
    if isinstance(settings.get("base_python"), list):
        settings["base_python"] = [PYTHON_SPEC.sub(r"\1.\2", spec) for spec in settings["base_python"]]
    # Each release adds variables of its own to these two keys.
    if isinstance(settings.get("pass_env"), list):
        settings["pass_env"] = [name for name in settings["pass_env"] if name.lower().strip("*") in words]
    if isinstance(settings.get("set_env"), dict):
        own = {name for name in settings["set_env"] if SET_BY_TOX.match(name) and name.lower() not in words}
        settings["set_env"] = {name: value for name, value in settings["set_env"].items() if name not in own}
    return settings


def open_config(posargs: list[str], names: list[str] | None) -> State:
    parsed = copy.copy(OPTIONS.parsed)
    parsed.env = CliEnv(names)
    options = OPTIONS._replace(parsed=parsed, pos_args=tuple(posargs) or None, source=discover_source(None, None))
    state = State(options, [])
    MANAGER.tox_add_core_config(state.conf.core, state)
    return state


def accepted_names(names: list[str]) -> list[str]:
    try:
        list(open_config([], names).envs.iter())
    except HandledError as error:
        refused = {line.split(" - ")[0] for line in str(error).splitlines()}
        return [name for name in names if name not in refused] if refused & set(names) else []
    except Exception:
        return []
    return names


def read_run(run: dict[str, Any], words: set[str], unlisted: list[str]) -> dict[str, Any]:
    os.environ.update(run["variables"])
    for module in MODULES_THAT_ASK_THE_PLATFORM:
        module.sys = SimpleNamespace(platform="win32") if run.get("windows") else sys
    try:
        state = open_config(run["posargs"], unlisted or None)
        names = list(state.envs.iter(only_active=False, package=True))
        settings = {name: settings_of(state.envs[name].conf, words) for name in names}
        return {**settings, "[tox]": settings_of(state.conf.core, words)}
    finally:
        for name in run["variables"]:
            del os.environ[name]


def answer(question: dict[str, Any], folder: Path) -> dict[str, Any]:
    for name, text in question["files"].items():
        (folder / name).write_bytes(text.encode())
    try:
        state = open_config([], None)
        listed = list(state.envs.iter(only_active=False))
        defaults = list(state.envs.iter())
        unlisted = accepted_names(question["unlisted"]) if question["unlisted"] else []
        words = set(question["words"])
        runs = {name: attempt(lambda: read_run(run, words, unlisted)) for name, run in question["runs"].items()}
        return {"defaults": defaults, "listed": listed, "unlisted": unlisted, "runs": runs}
    except Exception as error:
        return {"failure": f"{type(error).__name__}: {error}"}
    finally:
        for name in question["files"]:
            (folder / name).unlink()


with tempfile.TemporaryDirectory() as scratch:
    project = Path(scratch).resolve()
    os.chdir(project)
    (project / "tox.ini").touch()
    OPTIONS = get_options("config", "--hashseed", "1", "--colored", "no")
    logging.disable()
    avoid_interpreters()
    resolve_env_dir()
    (project / "tox.ini").unlink()
    answers = [answer(question, project) for question in json.load(sys.stdin)]
    # tox changes the punctuation of an extra, also where a slip has put the folder into one.
    folder = re.sub("[-_.]", "[-_.]", str(project))
    print(re.sub(folder, "/project", json.dumps(answers)).replace(sys.executable, "/python"))
