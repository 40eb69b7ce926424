"""What the readers of published timetables share: a feed holds many companies and dates to choose from."""

from relay_planner.importing.feed.choices import FeedChoices
from relay_planner.importing.feed.listing import FeedListing
from relay_planner.importing.feed.nearby import nearby_cities

__all__ = ["FeedChoices", "FeedListing", "nearby_cities"]
