"""Exact linear algebra with a basis: sparse rational LU, and numeric lifting."""
