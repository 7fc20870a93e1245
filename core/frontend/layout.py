"""Where to draw each site."""

from core.io.drawing.layout import places

__all__ = ["places"]
