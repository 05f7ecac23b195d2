"""The lowest versions that are allowed must work together.

To try them all: `uv pip install --resolution lowest-direct ".[test]"` in a new environment.
"""

import tomllib

import pytest
from cases import ROOT
from packaging.version import Version

PROJECT = tomllib.loads((ROOT / "pyproject.toml").read_text("utf-8"))["project"]


@pytest.mark.parametrize(
    ("name", "first"), [("h5py", "3.11"), ("matplotlib", "3.8.4"), ("pandas", "2.2.2")]
)
def test_no_floor_is_below_the_first_release_built_for_numpy_2(name, first):
    (requirement,) = [it for it in PROJECT["dependencies"] if it.startswith(f"{name}>=")]
    assert Version(requirement.partition(">=")[2]) >= Version(first)
