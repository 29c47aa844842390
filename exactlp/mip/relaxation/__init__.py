"""The linear relaxation at a node: solved exactly, or in floats with bounds that are still true."""
