"""The inner loops. They are plain Python that numba can compile, so they also run before it has."""
