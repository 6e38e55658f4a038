"""Answers questions with Python's own readers: `oracle.py OPERATION [SITE_PACKAGES]`, a JSON list of texts in, one of answers out."""

import ast
import configparser
import datetime
import importlib
import io
import json
import math
import re
import sys
import tomllib
import warnings

import toml

if len(sys.argv) > 2:
    # Another release of the library, without the rest of the environment that it is in.
    for loaded in [name for name in sys.modules if name.split(".")[0] == "toml"]:
        del sys.modules[loaded]
    sys.path.insert(0, sys.argv[2])
    toml = importlib.import_module("toml")
    sys.path.pop(0)

BUILT_INS = "buildroot homedir user pants_bootstrapdir pants_configdir pants_workdir pants_supportdir pants_distdir".split()


def read_ini(text):
    """[section, option, text] for every option, with None for a text that cannot be read."""
    parser = configparser.ConfigParser(strict=False)
    # Pants 1 runs on Python 3.6 to 3.8, where a name ends at its first bracket.
    parser.SECTCRE = re.compile(r"\[(?P<header>[^]]+)\]")
    try:
        parser.read_file(io.StringIO(text, newline="\n"))
    except (configparser.Error, AttributeError):
        return None
    written = {name: list(parser[name]) for name in parser}
    for name in BUILT_INS:
        parser.defaults().setdefault(name, f"%%({name})s")

    def get(section, option):
        try:
            return parser.get(section, option)
        except configparser.InterpolationError:
            return None

    return [[section, option, get(section, option)] for section in written for option in written[section]]


class OutsideTheLanguage(Exception):
    pass


def value_of(node):
    if isinstance(node, ast.Constant) and node.value is not ... and not isinstance(node.value, complex):
        return node.value
    for kind, make in ((ast.List, list), (ast.Tuple, tuple), (ast.Set, set)):
        if isinstance(node, kind):
            return make([value_of(item) for item in node.elts])
    if isinstance(node, ast.Dict) and None not in node.keys:
        return dict([(value_of(key), value_of(value)) for key, value in zip(node.keys, node.values)])
    if isinstance(node, ast.BinOp) and isinstance(node.op, ast.Add):
        return value_of(node.left) + value_of(node.right)
    if isinstance(node, ast.UnaryOp) and isinstance(node.op, (ast.USub, ast.UAdd)):
        return -value_of(node.operand) if isinstance(node.op, ast.USub) else +value_of(node.operand)
    if isinstance(node, ast.Call) and getattr(node.func, "attr", "") == "join" and not node.keywords:
        return value_of(node.func.value).join(*[value_of(argument) for argument in node.args])
    raise OutsideTheLanguage


def tagged(value):
    """A value as JSON that keeps its type."""
    kind = type(value).__name__
    if isinstance(value, dict):
        return ["dict", [[tagged(key), tagged(item)] for key, item in value.items()]]
    if isinstance(value, (list, tuple, set)):
        return [kind, [tagged(item) for item in value]]
    if isinstance(value, bytes):
        return [kind, value.decode("latin1")]
    if isinstance(value, (datetime.date, datetime.time)):
        return ["date", str(value)]
    return [kind, "nan" if isinstance(value, float) and math.isnan(value) else str(value)]


def read_python(text):
    try:
        return tagged(value_of(ast.parse(text.lstrip(" \t"), mode="eval").body))
    except OutsideTheLanguage:
        return "outside"
    except (SyntaxError, ValueError, TypeError, AttributeError):
        return "error"


def read_toml(text):
    """What Pants's library and what the standard one make of it."""

    def attempt(loads):
        try:
            return tagged(loads(text))
        except Exception:  # Pants's library fails with IndexError and the like too.
            return None

    return {"pants": attempt(toml.loads), "standard": attempt(tomllib.loads)}


if __name__ == "__main__":
    warnings.simplefilter("ignore")
    operation = {"ini": read_ini, "python": read_python, "toml": read_toml}[sys.argv[1]]
    json.dump([operation(text) for text in json.load(sys.stdin.buffer)], sys.stdout)
