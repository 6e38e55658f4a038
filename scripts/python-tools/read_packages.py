"""Prints what the installed setuptools would put into the wheel of each package that standard input lists.

The input is a JSON list of {"folder": ..., "files": {name: text}}. The config files of the folder are replaced by those.
Each package goes through its build backend as far as the first command, in a process of its own. Its setup.py is run.
"""

import email
import functools
import gc
import json
import os
import sys
import tempfile
import tomllib
import warnings
from pathlib import Path
from typing import Any

# Without this variable, old releases download the list of classifiers.
os.environ["NO_NETWORK"] = "1"
os.environ["SETUPTOOLS_SCM_PRETEND_VERSION"] = "9.9"

import setuptools.build_meta
from setuptools._importlib import metadata
from setuptools.dist import Distribution

Answer = dict[str, Any]
CONFIG_FILES = ["setup.cfg", "setup.py", "pyproject.toml"]
WARM_UP = {"setup.cfg": "", "pyproject.toml": '[project]\nname = "a"\nversion = "1"\n'}

# Most of a build's time goes into searching for the same plugins again, and on old releases for what they require.
metadata.entry_points = functools.cache(metadata.entry_points)
Distribution._install_dependencies = lambda *_: None


class Described(BaseException):
    """Carries the answer out through setup.py, which may catch any ordinary exception."""


def requirements_in(texts: list[str]) -> list[str]:
    return [str(requirement) for requirement in setuptools._reqs.parse(texts)]


def describe(dist: Distribution, scratch: str) -> Answer:
    dist.get_option_dict("egg_info")["egg_base"] = ("driver", scratch)
    dist.run_command("egg_info")
    info = Path(dist.get_command_obj("egg_info").egg_info)
    written = {path.name: path.read_text() for path in info.iterdir()}
    message = email.message_from_string(written["PKG-INFO"])
    build = dist.get_command_obj("build_py")
    build.ensure_finalized()
    if metadata.entry_points(group="distutils.commands", name="bdist_wheel"):
        dist.get_command_obj("bdist_wheel")
    return {
        "fields": {name: [str(value) for value in message.get_all(name)] for name in message},
        "readme": message.get_payload().strip(),
        "requirements": {
            section or "": sorted(lines)
            for section, lines in sections_of(written.get("requires.txt", "")).items()
        },
        "entryPoints": sections_of(written.get("entry_points.txt", "")),
        "modules": sorted({(package or "", os.path.normpath(path)) for package, _, path in build.find_all_modules()}),
        "data": sorted({(package, name) for package, _, _, names in build.data_files for name in names}),
        "extensions": [extension.name for extension in dist.ext_modules or []],
        "buildClass": type(build).__name__,
        "buildRequires": requirements_in(dist.setup_requires or []),
        "zipSafe": [name for name in written if name.endswith("zip-safe")],
        **{name: getattr(dist, name) or [] for name in ["scripts", "data_files", "eager_resources"]},
    }


def sections_of(text: str) -> dict[str, list[str]]:
    sections: dict[str, list[str]] = {}
    name = ""
    for line in filter(None, text.splitlines()):
        if line.startswith("["):
            name = line
        else:
            sections.setdefault(name, []).append(line)
    return sections


def build(package: Answer) -> Answer:
    os.chdir(package["folder"])
    for name in CONFIG_FILES:
        Path(name).unlink(missing_ok=True)
        if name in package["files"]:
            Path(name).write_bytes(package["files"][name].encode())
    with tempfile.TemporaryDirectory() as scratch, warnings.catch_warnings():
        warnings.simplefilter("ignore")

        def stop(dist: Distribution) -> None:
            raise Described(describe(dist, scratch))

        Distribution.run_commands = stop
        Distribution.fetch_build_eggs = lambda *_: []
        try:
            system = tomllib.loads(package["files"].get("pyproject.toml", "")).get("build-system", {})
            requires = requirements_in(system.get("requires", []))
            is_legacy = system.get("build-backend", "__legacy__").endswith("__legacy__")
            backend = setuptools.build_meta.__legacy__ if is_legacy else setuptools.build_meta
            backend.prepare_metadata_for_build_wheel(scratch)
        except Described as described:
            answer: Answer = described.args[0]
            return {**answer, "buildRequires": answer["buildRequires"] + requires}
        except BaseException as error:
            return {"error": f"{type(error).__name__}: {error}"[:400]}
    return {"error": "setup() was never called"}


def main() -> None:
    packages = json.load(sys.stdin)
    answers = os.fdopen(os.dup(1), "w")
    for descriptor in (1, 2):
        os.dup2(os.open(os.devnull, os.O_WRONLY), descriptor)
    # One build in this process loads all the code that the forked ones need.
    with tempfile.TemporaryDirectory() as folder:
        build({"folder": folder, "files": WARM_UP})
        os.chdir("/")
    gc.disable()
    for package in packages:
        if os.fork() == 0:
            print(json.dumps(build(package)), file=answers, flush=True)
            os._exit(0)
        os.wait()


main()
