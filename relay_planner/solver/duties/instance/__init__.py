"""The problem as arrays, and the columns and solutions that are expressed in them."""
