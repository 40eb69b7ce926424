"""The panels that say why legs are uncovered, and which changes would save."""
