"""The `flowtime` command, also as `python -m flowtime`."""

import signal
import sys

from . import _native


def main() -> int:
    """Runs the command line and returns the exit code."""
    # The command handles Ctrl-C itself. Until it does, Python's handler would only note the signal for later.
    signal.signal(signal.SIGINT, signal.SIG_DFL)
    return _native.run_command(sys.argv)


if __name__ == "__main__":
    sys.exit(main())
