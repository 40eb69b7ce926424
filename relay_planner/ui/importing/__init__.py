"""The import dialog: what was understood of a file, and the means to correct it."""
