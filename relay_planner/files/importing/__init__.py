"""An import in the steps that the window takes, with choices between them."""
