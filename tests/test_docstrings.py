"""Each public name explains its parameters and its result, with an example that runs."""

import doctest
import inspect
import re
import warnings

import pytest
from cases import ROOT, compiled

import hemflow as hf
from hemflow._case.chip import Chip, Die, Layer, Spot
from hemflow._case.keys import Section
from hemflow._case.parts import Part
from hemflow._case.sections import FluidSection
from hemflow._compiled import store

pytestmark = compiled
NAMED = [getattr(hf, name) for name in hf.__all__]
SECTIONS = [FluidSection, Part, Chip, Die, Spot, Layer]
PUBLIC = [*filter(callable, NAMED), hf.Case.replace, hf.Case.to_dict, *SECTIONS]
each_public_name = pytest.mark.parametrize("item", PUBLIC, ids=lambda it: it.__name__)


def parameters_of(item):
    if inspect.isclass(item) and issubclass(item, Exception):
        return set()
    if inspect.isclass(item) and issubclass(item, Section):
        return set(item.model_fields)
    return {name for name in inspect.signature(item).parameters if name[0] != "_"} - {"self"}


@each_public_name
def test_a_docstring_has_every_parameter_and_the_result(item):
    text = inspect.getdoc(item)
    listed = text.partition("Parameters\n----------\n")[2].partition("\n\n")[0]
    described = re.findall(r"\w+", " ".join(re.findall(r"^[\w*][^:\n]*", listed, re.M)))
    assert set(described) == parameters_of(item)
    gives_nothing = inspect.isclass(item) or inspect.signature(item).return_annotation is None
    assert gives_nothing or "Returns\n-------\n" in text


@each_public_name
def test_a_docstrings_example_runs(item, tmp_path, monkeypatch):
    (tmp_path / "examples").symlink_to(ROOT / "examples")
    monkeypatch.chdir(tmp_path)
    store.kernel()
    example = doctest.DocTestParser().get_doctest(inspect.getdoc(item), {}, item.__name__, None, 0)
    with warnings.catch_warnings():
        outcome = doctest.DocTestRunner().run(example)
    assert outcome.attempted and not outcome.failed
