"""The size at which a dialog opens."""

from PySide6.QtCore import QSize
from PySide6.QtWidgets import QWidget


def resize_within_screen(dialog: QWidget, size: QSize) -> None:
    dialog.resize(size.boundedTo(dialog.screen().availableSize() * 0.92))
