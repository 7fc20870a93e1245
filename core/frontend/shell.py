"""Command lines as this platform's shell reads them."""

from core.io.shell import join_command, split_command

__all__ = ["join_command", "split_command"]
