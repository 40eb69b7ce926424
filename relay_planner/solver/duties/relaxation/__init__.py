"""Column generation: the master problem, pricing and cuts."""
