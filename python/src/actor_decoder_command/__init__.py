"""Holds the self-contained build of `actor-decoder`, and starts it from the shell.

This is a package of its own so that the shell's command does not wait for NumPy to load.
"""

import os
import signal
import sys


def path() -> str:
    """The command's executable: the one in the wheel, unless ACTOR_DECODER_COMMAND names another."""
    name = "actor-decoder.exe" if sys.platform == "win32" else "actor-decoder"
    executable = os.environ.get("ACTOR_DECODER_COMMAND") or os.path.join(os.path.dirname(__file__), "bin", name)
    if not os.path.isfile(executable):
        raise FileNotFoundError(
            f"the command is not at {executable}; install the package with pip, or set ACTOR_DECODER_COMMAND to a build of it")
    return os.path.abspath(executable)


def main() -> None:
    """Becomes the command, so that signals, pipes and the exit code are its own."""
    executable = path()
    if sys.platform != "win32":
        os.execv(executable, [executable, *sys.argv[1:]])

    # Windows cannot replace a process. Ctrl-C reaches the command too, which decides when to end.
    import subprocess
    signal.signal(signal.SIGINT, lambda number, frame: None)
    sys.exit(subprocess.call([executable, *sys.argv[1:]]))
