"""Finding the symmetries of a model, and using them in the tree."""
