"""The `shingler` command."""

import signal
import sys

from . import _native

# Loads the native module alone, from the path in its first argument, and runs the command with the other arguments.
HELPER_PROGRAM = """
import sys
from importlib.machinery import ExtensionFileLoader, ModuleSpec
loader = ExtensionFileLoader("_native", sys.argv[1])
native = loader.create_module(ModuleSpec("_native", loader, origin=sys.argv[1]))
loader.exec_module(native)
sys.exit(native.command(sys.argv[1:], []))
"""


def main() -> int:
    # With Python's own handler, Ctrl-C would have no effect until the command returned.
    signal.signal(signal.SIGINT, signal.SIG_DFL)
    return _native.command(["shingler", *sys.argv[1:]], helper_command())


def helper_command() -> list[str]:
    """The command that reads a PDF or Office file in a child process, where a crash or a hang does no harm.

    The package's script will not do, since its `#!` line is wrong in an environment that was packed and moved. `-I`
    keeps Python from importing anything from the current folder, which may hold other people's files.
    """
    has_interpreter = sys.executable and not getattr(sys, "frozen", False)
    return [sys.executable, "-I", "-S", "-c", HELPER_PROGRAM, _native.__file__] if has_interpreter else []
