"""Branch and price, with column enumeration: it raises the lower bound."""
