"""The options that commands share, and what is done with them."""

import re
import sys
from collections.abc import Callable, Iterable
from contextlib import ExitStack, nullcontext
from dataclasses import dataclass
from math import prod
from pathlib import Path
from typing import Annotated, Any

from cyclopts import Parameter

from hemflow._errors import InputError
from hemflow._reading.text import parse_toml

Many = Annotated[list[str] | None, Parameter(negative="", show_default=False)]
Names = Annotated[
    list[str] | None, Parameter(negative="", consume_multiple=True, show_default=False)
]


def pairs(texts: Iterable[str] | None, option: str, example: str) -> dict[str, str]:
    found: dict[str, str] = {}
    for text in texts or ():
        key, equals, value = (part.strip() for part in text.partition("="))
        if not equals or not key:
            raise InputError(
                f"{option} {text!r}: expected a name and a value, as in {option} {example}."
            )
        if key in found:
            raise InputError(f"{option} names {key} twice. Keep one.")
        found[key] = value
    return found


def value_of(text: str) -> Any:
    """As TOML would read it, but a name or a quantity needs no quotes, and "none" removes a key."""
    if text.lower() in ("none", "null"):
        return None
    try:
        return parse_toml(f"value = {text}")["value"]
    except (ValueError, RecursionError):
        return text


def names_of(texts: Iterable[str] | None) -> list[str] | None:
    return None if texts is None else [name.strip() for text in texts for name in text.split(",")]


def axis_of(text: str) -> Any:
    if isinstance(value := value_of(text), list | dict):
        return value
    if ":" in text:
        parts = text.split(":")
        if len(parts) not in (3, 4):
            raise InputError(
                f"--vary ...={text}: a range is START:STOP:COUNT, or START:STOP:COUNT:log."
            )
        return dict(zip(("start", "stop", "count", "spacing"), parts, strict=False))
    if re.search(r"(?<![\d.])0,\d+ ?[^\W\d]", text):
        raise InputError(
            f"--vary ...={text}: commas part the values here, so write decimals with a point."
        )
    return [value_of(item.strip()) for item in text.split(",")]


def grid_of(
    case: Any, vary: Iterable[str] | None, changes: Iterable[str] | None, optional: bool = False
) -> Any:
    """The case's own sweep, less the keys that --set pins, and with each --vary put in."""
    from hemflow._case.grid import flattened

    given = pairs(vary, "--vary", "flow.mass_flux=300:700:9")
    grid = dict(flattened(case.to_dict().get("sweep", {}))) | {
        key: axis_of(text) for key, text in given.items()
    }
    for key in pairs(changes, "--set", "flow.mass_flux=500"):
        if key in given:
            raise InputError(f"{key} is both in --set and in --vary. Keep one.")
        grid.pop(key, None)
    if not grid and (not optional or "sweep" in case.to_dict()):
        raise InputError(
            "Nothing is varied. Add a [sweep] section to the case, or --vary "
            "flow.mass_flux=300:700:9."
        )
    return grid or None


@Parameter(name="*")
@dataclass(frozen=True)
class Common:
    """Options of every study.

    Parameters
    ----------
    set
        Change a key, as in --set flow.mass_flux=500. May be repeated; KEY=none removes a key.
    json
        Print only the scalar results, as JSON in SI.
    out
        Write the whole result to a .nc, .csv or .json file.
    plot
        Write a plot to a .png, .svg or .pdf file.
    """

    set: Many = None
    json: Annotated[bool, Parameter(negative="", show_default=False)] = False
    out: Path | None = None
    plot: Path | None = None

    def load(self, path: Path, *more_inputs: Path | None, sweeps: bool = False) -> Any:
        """The case with its changes, once the outputs are known to be writable."""
        from hemflow._case.case import load_with_changes
        from hemflow._case.chip_keys import files_of

        changes = pairs(self.set, "--set", "flow.mass_flux=500")
        case = load_with_changes(path, {key: value_of(text) for key, text in changes.items()})
        self.check_outputs(path, *more_inputs, case.fluid.table, *files_of(case.chip))
        if not sweeps and "sweep" in case.to_dict():
            print("hemflow: the case's sweep is used only by sweep and design.", file=sys.stderr)
        return case

    def check_outputs(self, *read: Any) -> None:
        """Refuse an output that cannot be written, or that is one of the files to be read."""
        from hemflow._output.files import PLOT_SUFFIXES, RESULT_SUFFIXES, destination

        inputs = [Path(it).resolve() for it in read if it]
        for file, suffixes in ((self.out, RESULT_SUFFIXES), (self.plot, PLOT_SUFFIXES)):
            if file and destination(file, suffixes).resolve() in inputs:
                raise InputError(f"{file} is an input, and would be lost. Write to another file.")

    def check_memory(self, grid: Any) -> None:
        """Refuse a grid whose results could not be both held and written."""
        from hemflow._case.grid import read_grid
        from hemflow._memory import require_memory
        from hemflow._output.files import WRITING_BYTES
        from hemflow._studies.engine import POINT_BYTES

        suffix = ".json" if self.json else self.out and self.out.suffix.lower()
        if grid and suffix:
            points = prod(map(len, read_grid(grid).values()))
            require_memory(points, POINT_BYTES + WRITING_BYTES[suffix], f"points as {suffix}")

    def search(self, study: Callable[..., Any], *arguments: Any) -> Any:
        """Run a search. Only a profile that is to be written or plotted is worth SciPy's import."""
        from hemflow._march.stepper_ivp import sparing_scipy

        with nullcontext() if self.out or self.plot else sparing_scipy():
            return study(*arguments)

    def report(self, result: Any, draw: Callable[[], Any], *more: Any) -> None:
        """Write the files, which replace older ones only if all have worked; then print."""
        from hemflow._output import files

        with ExitStack() as stack:
            if self.out:
                scratch = stack.enter_context(files.writing(self.out.expanduser()))
                files.write_result(result, scratch, self.out.suffix)
            if self.plot:
                import matplotlib

                matplotlib.use("Agg")
                scratch = stack.enter_context(files.writing(self.plot.expanduser()))
                files.write_figure(draw(), scratch, self.plot.suffix)
        if self.json:
            print(files.scalars_as_json(result))
            for title, key in (("note", "notes"), ("outside a fitted range", "range_warnings")):
                lines = (line for it in (result, *more) for line in it.attrs[key].splitlines())
                for line in dict.fromkeys(lines):
                    print(f"hemflow: {title}: {line}", file=sys.stderr)
            return
        from hemflow._output.summary import summarise

        summarise(result, *more)
        if written := [str(file) for file in (self.out, self.plot) if file]:
            print(f"\nWrote {' and '.join(written)}.")


def cluster(address: str) -> Any:
    try:
        from distributed import Client
    except ImportError:
        raise InputError(
            "--scheduler needs Dask. Install hemflow with its extra: hemflow[cluster]."
        ) from None
    try:
        return Client(address, timeout=10)
    except (OSError, ValueError) as error:
        raise InputError(f"No Dask scheduler answers at {address}: {error}") from None
