"""The default engine: column generation over whole duties. docs/solver.md explains it."""
