"""Asks the real tox for the type, the old names and the default of each of its keys."""

import copy
import os
import tempfile
from pathlib import Path
from typing import Any, Dict, Iterator, Tuple, get_args, get_origin

from tox.config.of_type import ConfigConstantDefinition, ConfigDynamicDefinition
from tox.provision import provision
from tox.run import setup_state

CONFIG = """
[testenv:built]
package = wheel
[testenv:given]
package = external
"""
KINDS = {
    "bool": "boolean", "int": "integer", "float": "float", "Path": "path", "EnvList": "envs", "Command": "command",
    "SetEnv": "variables", "PythonDeps": "requirements", "PythonConstraints": "requirements",
}


def kind_of(of_type: Any) -> str:
    origin, members = get_origin(of_type), get_args(of_type)
    if origin is dict:
        return "mapping"
    if origin in (list, set):
        return "commands" if kind_of(members[0]) == "command" else "list"
    if members and isinstance(members[0], type) or get_origin(next(iter(members), None)):
        return kind_of(members[0])
    return KINDS.get(getattr(of_type, "__name__", ""), "text")


def remember_declared_defaults() -> None:
    """Keeps a copy of each default from the moment that tox declares it.

    tox extends the default of pass_env in place when it resolves that key, and whether it does so during start-up
    depends on the machine.
    """
    declare = ConfigDynamicDefinition.__init__

    def declare_and_remember(definition: Any, *args: Any, **kwargs: Any) -> None:
        declare(definition, *args, **kwargs)
        default = definition.default
        definition.declared_default = copy.copy(default) if isinstance(default, (list, set, dict)) else default

    ConfigDynamicDefinition.__init__ = declare_and_remember


def definitions() -> Dict[str, Any]:
    found = {}
    with tempfile.TemporaryDirectory() as folder:
        os.chdir(folder)
        # The user's own settings for tox and virtualenv must not reach the table.
        for name in [name for name in os.environ if name.startswith(("TOX", "VIRTUALENV_"))]:
            del os.environ[name]
        os.environ["TOX_USER_CONFIG_FILE"] = os.environ["VIRTUALENV_CONFIG_FILE"] = str(Path(folder, "none.ini"))
        Path("tox.ini").write_text(CONFIG)
        Path("setup.py").touch()
        state = setup_state(["config"])
        provision(state)
        names = list(state.envs.iter(only_active=False, package=True))
        for scope, config in [("core", state.conf.core), *(("env", state.envs[name].conf) for name in names)]:
            for definition in config.get_configs():
                found.setdefault(f"{scope}.{list(definition.keys)[0]}", definition)
        os.chdir("/")
    return found


remember_declared_defaults()
DEFINITIONS = definitions()


def types() -> Iterator[Tuple[str, str]]:
    for name, definition in DEFINITIONS.items():
        yield name, "constant" if isinstance(definition, ConfigConstantDefinition) else kind_of(definition.of_type)


def lists() -> Dict[str, Any]:
    old_names, defaults = {}, {}
    for name, definition in sorted(DEFINITIONS.items()):
        scope, _, key = name.partition(".")
        old_names.update({f"{scope}.{old}": key for old in list(definition.keys)[1:]})
        default = getattr(definition, "declared_default", None)
        # These defaults depend on the folder, on the core section, on the plugins and on the release of tox.
        if name in ("env.package_glob", "env.package_env", "env.runner", "core.requires"):
            continue
        if isinstance(default, (bool, int, float, str)):
            defaults[name] = default
        elif isinstance(default, (list, set, dict)) and not default:
            defaults[name] = []
    return {"oldNames": old_names, "defaults": defaults}
