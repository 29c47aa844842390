"""Cutting planes. Floats choose what to try; each cut is then derived exactly, with its proof."""
