"""A module for each rule: its parameters, its check, its explanation and the bounds that others ask for."""
