"""The dissertation's own model, with variables for every driver and leg."""
