"""The default engine: it chooses among whole duties, which it generates as it needs them."""
