"""The solver behind signatures that people already know: SciPy's arrays and SymPy's expressions."""
