/** The modules that a script can import in an isolated build: the standard library of Python 2 and 3, and setuptools. */
const ALWAYS_THERE = new Set(
  `ConfigParser StringIO __builtin__ __future__ _thread abc aifc annotationlib antigravity argparse array ast
  asynchat asyncio asyncore atexit audioop base64 bdb binascii bisect builtins bz2 cProfile cStringIO calendar
  cgi cgitb chunk cmath cmd code codecs codeop collections colorsys commands compileall compression concurrent
  configparser contextlib contextvars copy copyreg crypt csv ctypes curses dataclasses datetime dbm decimal
  difflib dis distutils doctest email encodings ensurepip enum errno faulthandler fcntl filecmp fileinput
  fnmatch fractions ftplib functools gc genericpath getopt getpass gettext glob graphlib grp gzip hashlib
  heapq hmac html http idlelib imaplib imghdr imp importlib inspect io ipaddress itertools json keyword
  lib2to3 linecache locale logging lzma mailbox mailcap marshal math mimetypes mmap modulefinder msilib msvcrt
  multiprocessing netrc nis nntplib nt ntpath nturl2path numbers opcode operator optparse os ossaudiodev
  pathlib pdb pickle pickletools pipes pkg_resources pkgutil platform plistlib poplib posix posixpath pprint
  profile pstats pty pwd py_compile pyclbr pydoc pydoc_data pyexpat queue quopri random re readline reprlib
  resource rlcompleter runpy sched secrets select selectors setuptools shelve shlex shutil signal site smtpd
  smtplib sndhdr socket socketserver spwd sqlite3 sre_compile sre_constants sre_parse ssl stat statistics
  string stringprep struct subprocess sunau symtable sys sysconfig syslog tabnanny tarfile telnetlib tempfile
  termios textwrap this threading time timeit tkinter token tokenize tomllib trace traceback tracemalloc tty
  turtle turtledemo types typing unicodedata unittest urllib urllib2 urlparse uu uuid venv warnings wave
  weakref webbrowser wheel winreg winsound wsgiref xdrlib xml xmlrpc zipapp zipfile zipimport zlib zoneinfo`.split(
    /\s+/,
  ),
);

const IMPORT = /^([ \t]*)(?:from[ \t]+([\w.]+)[ \t]+import\b|import[ \t]+([\w., \t]{1,500}))/gm;
const STRING_BLOCK = /"""[^]*?"""|'''[^]*?'''/g;

interface Import {
  module: string;
  offset: number;
  isIndented: boolean;
}

/**
 * The first module that a script imports from outside the standard library and setuptools. One of the project's own
 * modules counts only if loading it imports something more. `sourceOf` gives the text of such a module.
 */
export function firstOutsideImport(
  script: string,
  sourceOf: (module: string) => string | undefined,
): Import | undefined {
  return outsideImportsIn(script).find(({ module }) => {
    const source = sourceOf(module);
    return source === undefined || outsideImportsIn(source).some(({ isIndented }) => !isIndented);
  });
}

function outsideImportsIn(script: string): Import[] {
  const code = script.replace(STRING_BLOCK, (block) => ' '.repeat(block.length)).replaceAll('\r', '\n');
  return [...code.matchAll(IMPORT)].flatMap(({ 1: indent, 2: from, 3: list = '', index }) =>
    (from ? [from] : list.split(',').flatMap((item) => /[\w.]+/.exec(item)?.[0] ?? []))
      .filter((module) => !ALWAYS_THERE.has(module.split('.')[0] as string))
      .map((module) => ({ module, offset: code.indexOf(module, index), isIndented: indent !== '' })),
  );
}
