#!/bin/sh
# Runs the release of Pants that pants.toml pins, and installs it first if this machine lacks it.
#
# PYTHON chooses the interpreter. PANTS_INSTALL_DIR chooses where the releases are kept.
set -eu

fail() {
  printf './pants: %s\n' "$1" >&2
  exit 1
}

CDPATH='' cd -- "$(dirname -- "$0")"
[ -f pants.toml ] || fail "there is no pants.toml in $PWD."
version=$(sed -n "s/^[[:blank:]]*pants_version[[:blank:]]*=[[:blank:]]*[\"']\([0-9][0-9A-Za-z.+]*\)[\"'].*/\1/p" pants.toml | tail -n 1)

case $version in
  '') fail 'pants.toml pins no release. Add a line such as pants_version = "1.26.0" under [GLOBAL].' ;;
  1.*) supported='3.7 3.6 3.8' ;;
  2.[0-4].*) supported='3.8 3.7' ;;
  2.[5-9].* | 2.1[0-7].*) supported='3.9 3.8 3.7' ;;
  *) fail "Pants $version is not on PyPI. Get its launcher from https://www.pantsbuild.org." ;;
esac

# Prints a version such as 3.7. It prints nothing for a command that is missing, or for a pyenv shim that is inactive.
series_of() {
  "$1" -c 'import sys; print("%d.%d" % sys.version_info[:2])' 2>/dev/null </dev/null || true
}

find_python() {
  for series in $supported; do
    if [ -n "${PYTHON:-}" ]; then
      set -- "$PYTHON"
    else
      set -- "python$series" python3 python "${PYENV_ROOT:-${HOME:-}/.pyenv}/versions/$series".*/bin/python
    fi
    for python in "$@"; do
      if [ "$(series_of "$python")" = "$series" ]; then return 0; fi
    done
  done
  choices=$(echo "$supported" | sed 's/ / or /g')
  [ -z "${PYTHON:-}" ] || fail "Pants $version needs Python $choices, and PYTHON=$PYTHON is none of those."
  fail "Pants $version needs Python $choices. Install one, as with \"pyenv install ${supported%% *}\", or set PYTHON to its path."
}

# The link is made last, so an install that was cut short is never used, and two at once do not disturb each other.
install_pants() {
  find_python
  printf 'Installing Pants %s on Python %s. This happens once.\n' "$version" "$series" >&2
  mkdir -p "$installs"
  fresh=$(mktemp -d "$installed.XXXXXX")
  trap 'rm -rf "$fresh"' EXIT
  trap 'exit 130' HUP INT TERM
  "$python" -m venv "$fresh" >&2 </dev/null ||
    fail "$python cannot make a virtual environment. On Debian and Ubuntu, install python$series-venv."
  "$fresh/bin/python" -m pip install --quiet --disable-pip-version-check --upgrade pip wheel >&2 </dev/null ||
    fail 'pip could not update itself; its messages are above.'
  "$fresh/bin/python" -m pip install --quiet --disable-pip-version-check "pantsbuild.pants==$version" >&2 </dev/null ||
    fail "pip could not install Pants $version; its messages are above. Some of its dependencies need a C compiler."
  trap - EXIT HUP INT TERM
  ln -sfn "$fresh" "$installed"
}

installs=${PANTS_INSTALL_DIR:-${XDG_CACHE_HOME:-$HOME/.cache}/pants/installs}
case $installs in /*) ;; *) installs=$PWD/$installs ;; esac
installed=$installs/$(uname -s)-$(uname -m)-$version${PYTHON:+-py$(series_of "$PYTHON")}

[ -x "$installed/bin/python" ] || install_pants
exec "$installed/bin/python" "$installed/bin/pants" "$@"
