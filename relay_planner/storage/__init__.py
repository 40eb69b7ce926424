"""The formats that Relay Planner both writes and reads: problems, plans, projects and presets."""
