"""The parts of the search that need NumPy and HiGHS. Small models never import them."""
