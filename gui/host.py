"""Kept until the pages import `folder_of` from its new place."""

from gui.dialogs import folder_of

__all__ = ["folder_of"]
