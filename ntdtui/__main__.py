"""`python -m ntdtui` is the `ntd` command, for when the scripts are not on the path."""

import sys

from ntdtui.cli import main

if __name__ == "__main__":
    sys.exit(main())
