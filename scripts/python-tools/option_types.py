"""Prints, as JSON, the names of one tool's options, grouped by the type that the tool itself gives them.

Standard input names the tool's folder. Its option_types.py has `types()`, which yields each name with its type,
and may have `lists()`, for further lists of names.
"""

import json
import runpy
import sys
from collections import defaultdict
from importlib.metadata import version
from pathlib import Path

folder = Path(sys.stdin.read())
tool = runpy.run_path(str(folder / "option_types.py"))
names = defaultdict(list)
for name, kind in tool["types"]():
    names[kind].append(name)
types = {kind: " ".join(sorted(names[kind])) for kind in sorted(names)}
print(json.dumps({"release": version(folder.name), "types": types, **tool.get("lists", dict)()}, indent=2))
