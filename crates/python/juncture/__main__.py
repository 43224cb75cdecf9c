"""The command `juncture`."""

import signal
import sys

from . import _core


def main() -> None:
    """Run the command line, which Ctrl+C ends at once."""
    signal.signal(signal.SIGINT, signal.SIG_DFL)
    sys.exit(0 if _core.run(["juncture", *sys.argv[1:]]) else 1)


if __name__ == "__main__":
    main()
