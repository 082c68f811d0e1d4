"""The `shingler` command."""

import functools
import os
import signal
import sys

from . import _native


def main() -> int:
    # With Python's own handler, Ctrl-C would have no effect until the command returned.
    signal.signal(signal.SIGINT, signal.SIG_DFL)
    program = os.path.abspath(sys.argv[0])
    is_script = os.access(program, os.X_OK) and not program.endswith(".py")
    return _native.command(["shingler", *sys.argv[1:]], program if is_script else installed_command())


@functools.cache
def installed_command() -> str | None:
    """The path of this package's command. It reads PDF and Office files in a child process.

    A crash or a hang while reading one file then does no harm to the caller.
    """
    from importlib import metadata

    try:
        files = metadata.files("shingler") or []
    except metadata.PackageNotFoundError:
        return None
    paths = (os.path.abspath(str(file.locate())) for file in files if file.name in ("shingler", "shingler.exe"))
    return next((path for path in paths if os.access(path, os.X_OK)), None)
