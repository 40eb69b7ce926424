"""Why legs are uncovered and what would cover them, and which changes to a problem would save most."""
