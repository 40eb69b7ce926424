"""Plans the rest of a day that has begun, after something has gone wrong."""
