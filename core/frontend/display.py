"""Figures as people read them."""

from core.io import figures

__all__ = ["figures"]
