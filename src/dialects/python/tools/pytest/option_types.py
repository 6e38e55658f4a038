"""Asks the real pytest for the type of each of its options."""

from typing import Any, Dict, Iterator, Tuple

from _pytest.config import _prepareconfig


def pytest_kind(kind: Any) -> str:
    """An option takes one type, one of some words, or a tuple of such choices."""
    named = [choice for choice in (kind if isinstance(kind, tuple) else (kind,)) if isinstance(choice, str)]
    if len(named) > 1:
        return "number_or_string"
    return named[0] if named else "string"


def types(*flags: str) -> Iterator[Tuple[str, str]]:
    parser = _prepareconfig(["-c", "/dev/null", "--noconftest", *flags])._parser
    kinds = {name: kind for name, (_, kind, _) in parser._inidict.items()}
    kinds.update({alias: kinds[name] for alias, name in parser._ini_aliases.items()})
    return ((name, pytest_kind(kind)) for name, kind in kinds.items())


def lists() -> Dict[str, str]:
    return {"pluginOptions": " ".join(sorted(dict(types()).keys() - dict(types("--disable-plugin-autoload")).keys()))}
