"""One inference for every layout that has no signature of its own."""
