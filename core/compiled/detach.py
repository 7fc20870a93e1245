"""Starting a child process that Ctrl+C does not reach, so that its parent decides when it stops."""

import subprocess
import sys
from typing import Any

DETACHED: dict[str, Any]
if sys.platform == "win32":
    DETACHED = {"creationflags": subprocess.CREATE_NEW_PROCESS_GROUP}
else:
    DETACHED = {"start_new_session": True}
