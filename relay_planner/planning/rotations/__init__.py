"""Rotations: planning them, hiring for them, and editing them by hand."""
