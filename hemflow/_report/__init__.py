"""One HTML file that tells a colleague all about a case."""

from hemflow._report.page import report

__all__ = ["report"]
