"""Natural slips get a message with the line to write."""

import re
from dataclasses import FrozenInstanceError
from pathlib import Path

import pytest
from cases import example

import hemflow as hf

LINE = example("co2-line")


@pytest.mark.parametrize(
    ("slip", "advice"),
    [
        (lambda: hf.Case("x.toml"), "hf.load_case('x.toml')"),
        (lambda: hf.Case(Path("x.toml")), "hf.load_case('x.toml')"),
        (lambda: hf.Case(LINE.to_dict()), "hf.Case(**sections)"),
        (lambda: LINE.replace(mass_flux=300), 'case.replace({"flow.mass_flux": 300})'),
        (
            lambda: LINE.replace(length=1, fluid="water"),
            '{"channel.length": 1, "fluid": \'water\'}',
        ),
        (lambda: LINE.replace(heat_power=5), '{"heat.power": 5}'),
        (lambda: LINE.replace("heat.power", 5), '{"heat.power": 5}'),
        (lambda: LINE.replace(), "takes one dict"),
        (lambda: setattr(LINE, "fluid", "water"), "case = case.replace({\"fluid\": 'water'})"),
        (lambda: setattr(LINE, "mass_flux", 300), '{"flow.mass_flux": 300}'),
        (lambda: setattr(LINE.flow, "mass_flux", 300), '{"flow.mass_flux": 300}'),
        (lambda: delattr(LINE.channel, "wall"), '{"channel.wall": None}'),
        (lambda: setattr(LINE.upstream[0], "length", 1), '<name>.length": 1}'),
    ],
)
def test_a_slip_is_answered_with_the_line_to_write(slip, advice):
    with pytest.raises((hf.InputError, FrozenInstanceError), match=re.escape(advice)):
        slip()
    assert example("co2-line") == LINE


def test_changes_may_still_be_given_by_name():
    assert LINE.replace(changes={"heat.power": 5}).heat.power == 5
    assert LINE.replace({}) == LINE
