"""Variants of a day: making them, solving them and comparing them."""
