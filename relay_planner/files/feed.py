"""What the readers of feeds share."""

from relay_planner.importing.feed import FeedChoices, FeedListing, nearby_cities

__all__ = ["FeedChoices", "FeedListing", "nearby_cities"]
