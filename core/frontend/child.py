"""Starting the app's solver process, and its side of the pipes."""

from core.compiled.child import child_command, take_pipes

__all__ = ["child_command", "take_pipes"]
