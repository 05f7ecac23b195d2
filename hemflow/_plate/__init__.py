"""Conduction in the solid of a cold plate under a chip."""
