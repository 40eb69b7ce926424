"""The import paths that the manual gives for readers and writers. Users' programs rely on them."""
