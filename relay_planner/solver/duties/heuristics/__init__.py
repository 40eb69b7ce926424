"""The primal heuristics, which find plans and prove nothing."""
