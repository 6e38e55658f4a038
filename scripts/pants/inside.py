"""Runs in the environment of one Pants release: `inside.py OPERATION`, a JSON list of questions in, one of answers out.

catalogue: null -> for each scope, its own options and the scope that has replaced it.
  PRETEND_CORES sets the number of cores, so that a caller can tell which defaults depend on the machine.
providers: null -> {core, "OPTION ITEM": ...}: the scopes and BUILD symbols that Pants has with nothing loaded, and
  those that it has with each backend or plugin, named as an item of a [GLOBAL] option.
read: {files: [[name, text], ...], about: text} -> {values, errors, refused}, or {fatal}.
  The main file comes first. The scopes that are read are those which `about` bears on.
"""

import configparser
import enum
import getpass
import importlib
import json
import logging
import multiprocessing
import os
import re
import sys
import traceback
import warnings
from pathlib import Path
from typing import Any, Dict, Iterable, List, Set

warnings.simplefilter("ignore")
if "PRETEND_CORES" in os.environ:
    CORES = int(os.environ["PRETEND_CORES"])
    os.cpu_count = multiprocessing.cpu_count = lambda: CORES
    os.sched_getaffinity = lambda _pid: set(range(CORES))

import pants.version
import pkg_resources
import toml
from pants.init.extension_loader import load_backends_and_plugins
from pants.option.options_bootstrapper import OptionsBootstrapper

NESTS = pants.version.VERSION.startswith("1.")
TYPE_CODES = {"bool": "b", "int": "i", "float": "f", "dict": "d", "dict_with_files_option": "d"}


def shipped_backends(pattern: str = "pants/backend/**/register.py") -> List[str]:
    site = Path(pants.version.__file__).parent.parent
    return sorted(".".join(path.parent.relative_to(site).parts) for path in site.glob(pattern))


def contrib_plugins() -> List[str]:
    """Those that must be loaded after another come last."""
    entries = {dist.key: dist.get_entry_map().get("pantsbuild.plugin") for dist in pkg_resources.working_set}
    names = [name for name in entries if entries[name] and name.startswith("pantsbuild.pants.contrib.")]
    return sorted(names, key=lambda name: ("load_after" in entries[name], name))


def load_pants_1(backends: List[str], backends2: List[str], plugins: List[str], plugins2: List[str]) -> Any:
    from pants.build_graph.build_configuration import BuildConfiguration

    builder = getattr(BuildConfiguration, "Builder", BuildConfiguration)()
    return load_backends_and_plugins(plugins, plugins2, pkg_resources.working_set, backends, backends2, builder)


def provided_in_pants_1(option: str, items: List[str]) -> Dict[str, List[str]]:
    from pants.init.options_initializer import OptionsInitializer

    lists = [items if option == name else [] for name in ("backend_packages", "backend_packages2", "plugins", "plugins2")]
    build = load_pants_1(*lists)
    # The scopes are all that is wanted, and building their parsers would take most of the time.
    collector = type("Collector", (), {"get_full_options": lambda _self, infos: infos})()
    infos = OptionsInitializer._construct_options(collector, build)
    aliases = build.registered_aliases()
    kinds = ("target_types", "target_macro_factories", "objects", "context_aware_object_factories")
    return {"scopes": scopes_of(infos), "symbols": sorted(name for kind in kinds for name in getattr(aliases, kind))}


def scopes_of(infos: Iterable[Any]) -> List[str]:
    named = {scope for info in infos for scope in (info.scope, info.deprecated_scope) if scope is not None}
    return sorted({outer or "GLOBAL" for scope in named for outer in ancestry(scope)})


def provided_in_pants_2(_option: str, backends: List[str]) -> Dict[str, List[str]]:
    build = load_backends_and_plugins([], None, backends)
    return {"scopes": scopes_of(subsystem.get_scope_info() for subsystem in build.all_subsystems), "symbols": []}


def providers(_question: None) -> Dict[str, Any]:
    backends = shipped_backends() + shipped_backends("pants/cache/register.py") + shipped_backends("pants/core/register.py")
    for backend in backends:
        importlib.import_module(backend + ".register")
    loads = {"core": ("", [])}
    for suffix in ("", "2") if NESTS else ("",):
        loads.update({f"backend_packages{suffix} {name}": ("backend_packages" + suffix, [name]) for name in backends})
        for name in contrib_plugins():
            first = pkg_resources.get_entry_map(name, "pantsbuild.plugin").get("load_after")
            loads[f"plugins{suffix} {name}"] = ("plugins" + suffix, [*(first.load()() if first else []), name])
    # Loading a backend changes global state, so each is loaded in a process of its own.
    with multiprocessing.get_context("fork").Pool(1, maxtasksperchild=1) as pool:
        answers = pool.starmap(provided_in_pants_1 if NESTS else provided_in_pants_2, loads.values(), chunksize=1)
    return dict(zip(loads, answers))


def ancestry(scope: str) -> List[str]:
    parts = scope.split(".") if scope else []
    return [".".join(parts[:length]) for length in range(len(parts) + 1)]


class Release:
    """A Pants with every backend and contrib plugin on. It builds parsers only for the scopes that a question is about."""

    def __init__(self) -> None:
        # Loading codegen as well would register its members twice.
        backends = [name for name in shipped_backends() if name != "pants.backend.codegen"]
        if NESTS:
            from pants.init.options_initializer import OptionsInitializer

            # This plugin has the same scope as a backend, and Pants refuses to load both.
            plugins = [name for name in contrib_plugins() if "awslambda" not in name]
            build = load_pants_1(backends, backends, plugins, plugins)
            self.whole = OptionsInitializer._construct_options(self.bootstrap([]), build)
        else:
            from pants.engine.unions import UnionMembership

            build = load_backends_and_plugins([], None, backends)
            self.unions = UnionMembership.from_rules(build.union_rules)
            infos = [subsystem.get_scope_info() for subsystem in build.all_subsystems]
            self.whole = self.bootstrap([]).full_options_for_scopes(infos, self.unions)
        self.infos = self.whole.known_scope_to_info
        self.own = {scope: self.own_options(scope) for scope in sorted(self.infos)}

    def bootstrap(self, paths: List[str]) -> Any:
        args = ["pants", "--no-pantsrc", "--pants-config-files={!r}".format(paths)]
        extra = {} if NESTS else {"allow_pantsrc": False}
        return OptionsBootstrapper.create(env={"HOME": "/home/someone"}, args=args, **extra)

    def own_options(self, scope: str) -> Dict[str, Dict[str, Any]]:
        parser = self.whole._parser_hierarchy.get_parser_by_scope(scope) if NESTS else self.whole.get_parser(scope)
        is_subsystem = NESTS and self.infos[scope].category == "SUBSYSTEM"
        options = {}
        for flags, settings in parser._option_registrations:
            flag = next((flag for flag in flags if flag.startswith("--")), flags[0])
            name = settings.get("dest") or flag.lstrip("-").replace("-", "_")
            options[name] = {
                "type": type_code(settings.get("type", str), settings.get("member_type", str)),
                "isHandedDown": is_subsystem or "recursive" in settings,
                "isPassive": bool(settings.get("passive")),
                "default": default_of(settings),
                "choices": choices_of(settings),
            }
        return options

    def catalogue(self, _question: None) -> Dict[str, Any]:
        infos = sorted(self.infos.items(), key=lambda item: -len(item[0].split(".")))
        successors = {info.deprecated_scope: scope for scope, info in infos if info.deprecated_scope != scope}
        return {scope or "GLOBAL": {"options": own, "successor": successors.get(scope)} for scope, own in self.own.items()}

    def scopes_for(self, text: str) -> Set[str]:
        """The scopes that a text names, a child of each, and for each type of each DEFAULT option, one that has it."""
        headers = [re.sub(r"[\"' ]", "", name) for name in re.findall(r"(?m)^\s*\[([^]\n]+)\]", text)]
        named = {scope for header in headers for scope in ancestry(header)} & set(self.infos)
        children = {scope.rpartition(".")[0]: scope for scope in self.own}
        defaults = " ".join(re.findall(r"(?ms)^\[DEFAULT.*?(?=^\[(?!DEFAULT)[\w.-]+\]\s*$|\Z)", text))
        words = set(re.findall(r"\w+", defaults.lower()))
        holders = {(name, option["type"]): scope for scope, own in self.own.items() for name, option in own.items() if name in words}
        chosen = named | {children.get(scope, "") for scope in named} | set(holders.values())
        chosen |= {scope for scope, info in self.infos.items() if info.deprecated_scope in chosen and "." not in scope}
        chosen |= {self.infos[scope].deprecated_scope or "" for scope in chosen}
        return {scope for leaf in chosen | {""} for scope in ancestry(leaf)}

    def read(self, question: Dict[str, Any]) -> Dict[str, Any]:
        scopes = self.scopes_for(question["about"])
        try:
            earlier: Dict[str, str] = {}
            for name, text in question["files"]:
                if not NESTS and name.endswith(".ini"):
                    text = self.as_texts(text, earlier)
                Path(name).write_bytes(text.encode())
            boot = self.bootstrap([name for name, _ in question["files"]])
            # Pants adds the deprecated scopes, and those that only lead to others.
            infos = [self.infos[scope] for scope in scopes]
            infos = [info for info in infos if info.deprecated_scope != info.scope and getattr(info, "category", "") != "INTERMEDIATE"]
            options = boot.get_full_options(infos) if NESTS else boot.full_options_for_scopes(infos, self.unions)
        except Exception as failure:
            return {"fatal": repr(failure)[:300]}
        values, errors = {}, []
        for scope in sorted(scopes & set(options.known_scope_to_info)):
            try:
                container = options.for_scope(scope)
            except Exception:
                errors.append(scope or "GLOBAL")
                continue
            set_names = (name for name in container if not container.is_default(name))
            values.update({"[{}] {}".format(scope or "GLOBAL", name): show(container[name]) for name in set_names if name != "pants_config_files"})
        return {"values": values, "errors": errors, "refused": refusals_of(boot, options)}

    def as_texts(self, ini: str, earlier: Dict[str, str]) -> str:
        """Pants 2 reads no INI. It is given each option's text as Pants 1 resolves it, past its TOML library."""
        root, home = os.getcwd(), os.path.expanduser("~")
        seeds = {"buildroot": root, "homedir": home, "user": getpass.getuser(), "env.home": "/home/someone"}
        seeds.update(pants_workdir=root + "/.pants.d", pants_distdir=root + "/dist", pants_supportdir=root + "/build-support")
        seeds.update(pants_bootstrapdir=home + "/.cache/pants", pants_configdir=home + "/.config/pants")
        parser = configparser.ConfigParser(strict=False)
        parser.SECTCRE = re.compile(r"\[(?P<header>[^]]+)\]")
        parser.read_string(ini)
        own = {"DEFAULT": dict(parser.defaults()), **{name: dict(options) for name, options in parser._sections.items()}}
        for name, value in seeds.items():
            parser.defaults().setdefault(name, value)
        for name in ("pants_workdir", "pants_distdir", "pants_supportdir"):
            home_section = next((section for section in ("GLOBAL", "DEFAULT") if name in own.get(section, {})), None)
            if home_section:
                earlier[name] = parser.get(home_section, name)
            if name in earlier and name not in own["DEFAULT"]:
                parser.defaults()[name] = earlier[name].replace("%", "%%")

        def texts(section: str, names: Iterable[str]) -> Dict[str, str]:
            found = {}
            for name in names:
                try:
                    found[name] = parser.get(section, name)
                except configparser.InterpolationError:
                    if section != "DEFAULT" and name in own[section]:
                        found[name] = own[section][name]
            return found

        tables = {section: texts(section, names) for section, names in own.items()}
        for section in parser.sections():
            real = self.own.get("" if section == "GLOBAL" else section, {})
            inherited = texts(section, [name for name in own["DEFAULT"] if name in real and name not in own[section]])
            tables[section].update({name: text for name, text in inherited.items() if text != tables["DEFAULT"].get(name)})
        return "\0" + json.dumps(tables)


def type_code(kind: Any, member: Any) -> str:
    if kind is list:
        if is_enum(member):
            return "e"
        return "m" if member in (int, float, bool, dict) else "a" if member.__name__ == "shell_str" else "l"
    return TYPE_CODES.get(getattr(kind, "__name__", ""), "s")


def is_enum(kind: Any) -> bool:
    return isinstance(kind, type) and issubclass(kind, enum.Enum)


def plain(value: Any) -> Any:
    """A value as JSON can hold it."""
    if isinstance(value, enum.Enum):
        return plain(value.value)
    if isinstance(value, dict):
        return {str(plain(key)): plain(member) for key, member in value.items()}
    if isinstance(value, (list, tuple)):
        return [plain(member) for member in value]
    return value if value is None or isinstance(value, (str, int, float)) else str(value)


def default_of(settings: Dict[str, Any]) -> Any:
    """None where there is none, or where it comes from this installation of Python."""
    default = plain(settings.get("default"))
    if default is None:
        return {"list": [], "dict": {}}.get(getattr(settings.get("type"), "__name__", ""))
    return None if any(prefix in json.dumps(default) for prefix in (sys.prefix, sys.base_prefix)) else default


def choices_of(settings: Dict[str, Any]) -> Any:
    enums = [kind for kind in (settings.get("type"), settings.get("member_type")) if is_enum(kind)]
    choices = settings.get("choices") or (enums and enums[0])
    return sorted(str(plain(choice)) for choice in choices) if choices else None


def show(value: Any) -> str:
    """Its repr. Pants 2 takes a tuple for a list."""
    if isinstance(value, dict):
        return "{" + ", ".join(repr(key) + ": " + show(member) for key, member in value.items()) + "}"
    if isinstance(value, list) or (isinstance(value, tuple) and not NESTS):
        return "[" + ", ".join(map(show, value)) + "]"
    return value.name if isinstance(value, enum.Enum) else repr(value)


def refusals_of(boot: Any, options: Any) -> Any:
    """What Pants's own check of the config logs, or None where that check itself fails."""
    logged: List[str] = []
    handler = logging.Handler(logging.ERROR)
    handler.emit = lambda record: logged.append(record.getMessage())
    logging.root.handlers = [handler]
    try:
        if hasattr(boot, "verify_configs_against_options"):
            boot.verify_configs_against_options(options)
        else:
            options.verify_configs(boot.config)
    except Exception:
        if not logged:
            return None
    found = (re.match(r"Invalid (?:option '(.*)' under|scope|section) (\[.*\]) in ", line) for line in logged)
    return sorted({"{} {}".format(match.group(2), match.group(1) or "").strip() for match in found if match})


def main() -> None:
    read_toml = toml.loads
    toml.loads = lambda text: json.loads(text[1:]) if text.startswith("\0") else read_toml(text)
    logging.root.handlers = [logging.NullHandler()]
    warnings.showwarning = lambda *_args, **_kwargs: None
    answer = providers if sys.argv[1] == "providers" else getattr(Release(), sys.argv[1])
    json.dump([answer(question) for question in json.load(sys.stdin.buffer)], sys.stdout)


if __name__ == "__main__":
    try:
        main()
    except Exception:
        traceback.print_exc()
    sys.stdout.flush()
    # Pants leaves threads running.
    os._exit(0)
