"""Runs one study on many variants of a case, in chunks: on threads, or on a Dask cluster."""

from hemflow._studies.engine.points import Grid, Rows
from hemflow._studies.engine.run import POINT_BYTES, Results, Settings, run_points, why_invalid

__all__ = ["POINT_BYTES", "Grid", "Results", "Rows", "Settings", "run_points", "why_invalid"]
