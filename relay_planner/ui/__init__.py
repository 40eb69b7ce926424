"""The window and its charts: the only part of the package that imports Qt."""
