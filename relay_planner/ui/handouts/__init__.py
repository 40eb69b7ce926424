"""What goes to people on paper: a card for each driver, and a relay sheet for each city's dispatcher."""

from relay_planner.ui.handouts.pdf import write_duty_cards, write_relay_sheets
from relay_planner.ui.handouts.preview import HandoutPreview

__all__ = ["HandoutPreview", "write_duty_cards", "write_relay_sheets"]
