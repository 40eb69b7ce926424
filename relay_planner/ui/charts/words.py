"""The words that charts repeat on every bar and row, looked up once for a whole frame."""

from relay_planner.language import tr, tr_as


class Words:
    """Those with a field are functions of it."""

    def __init__(self) -> None:
        self.trip = tr("Trip {trip}", trip="{}").format
        self.driver = tr("Driver {driver}", driver="{}").format
        self.driver_rides = tr("Driver {driver} rides", driver="{}").format
        self.rides = tr("{driver} rides", driver="{}").format
        self.second = tr("{driver}, second", driver="{}").format
        self.other_operator = tr("Other operator")
        self.hands_to = tr_as("relay", "to {driver}", driver="{}").format
        self.takes_from = tr_as("relay", "from {driver}", driver="{}").format
        self.held = tr("held {minutes} min", minutes="{}").format
        self.no_driver, self.no_duty = tr("No driver"), tr("no duty")
        self.at_home = tr_as("where a duty ends", "home")
        self.break_letter, self.meal_letter = tr_as("break's letter", "B"), tr_as("meal's letter", "M")

    def pause(self, is_break: bool, is_meal: bool, part: int = 0) -> str:
        """A pause's mark. `part` counts from 1, where the break is split."""
        letters = f"{self.break_letter}{part}" if part else self.break_letter * is_break
        return letters + self.meal_letter * is_meal
