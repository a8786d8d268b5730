"""A grammar as machines, which join the model's in one search."""
