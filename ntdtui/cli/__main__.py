import sys

from ntdtui.cli import main

sys.exit(main())
