"""One adapter for each solver of linear and integer programs."""
