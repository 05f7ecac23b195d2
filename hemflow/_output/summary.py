"""A result in words and engineering units: what each command prints, and `summary` gives."""

from collections.abc import Callable, Sequence
from importlib import import_module

import xarray as xr

from hemflow._errors import InputError, shown
from hemflow._output.cautions import few_warnings
from hemflow._output.summaries import single
from hemflow._output.tables import Block, Blocks, Bullets, Paragraph, show, styled_text

Writer = Callable[[xr.Dataset], Blocks]
_OF_ONE_POINT: dict[str, Writer] = {
    "find": single.find,
    "critical_flow": single.critical_flow,
    "max_heat_flux": single.max_heat_flux,
}
# The module of `summaries` that has a function named for each study. It is imported only when it
# is needed, so that `hemflow run` does not wait for the others.
_OF_THE_WHOLE = {
    "compare": "several",
    "operating_points": "several",
    "demand_curve": "several",
    "flow_split": "several",
    "design_map": "grids",
    "uncertainty": "grids",
    "sweep": "grids",
    "assess": "scores",
    "evaluate": "correlations",
    "spread": "correlations",
    "quick_estimate": "single",
}
_STATUS_WORDS = {"ok": "steady flow", "choked_exit": "steady, choked flow"}


def _is_one_point(result: xr.Dataset) -> bool:
    return "status" in result and not result.status.ndim


def _writer(result: xr.Dataset) -> Writer:
    study = result.attrs["study"]
    if _is_one_point(result):
        return _OF_ONE_POINT.get(study, single.profile)
    name = study if study in _OF_THE_WHOLE else "sweep"
    return getattr(import_module(f"hemflow._output.summaries.{_OF_THE_WHOLE[name]}"), name)


def subject(result: xr.Dataset) -> str:
    """The fluid and the model, unless they vary; and the status of a single flow."""
    said = [
        f"{key.capitalize()}: {result[key].item() if key in result.coords else result.attrs[key]}."
        for key in ("fluid", "model")
        if (not result[key].ndim if key in result.coords else result.attrs.get(key))
    ]
    if _is_one_point(result):
        status = result.status.item()
        said.append(f"Status: {_STATUS_WORDS.get(status, status.replace('_', ' '))}.")
    return " ".join(said)


def notes(*results: xr.Dataset) -> Bullets:
    lines = (line for result in results for line in result.attrs["notes"].splitlines())
    return Bullets("Notes", list(dict.fromkeys(lines)))


def _blocks(*results: xr.Dataset) -> Blocks:
    """Results of one case, and then their warnings and notes."""
    first, *others = results
    blocks = list(_writer(first)(first))
    opening = next((i for i, it in enumerate(blocks) if not isinstance(it, Paragraph)), len(blocks))
    yield from (*blocks[:opening], Paragraph(), Paragraph(subject(first)), *blocks[opening:])
    for result in others:
        yield Paragraph()
        yield from _writer(result)(result)
    yield few_warnings(*results)
    yield notes(*results)
    # A data sheet's notes tell how it was read. Of a named fluid's, only the doubts are news.
    own, said = "fluid_table" in first.attrs, first.attrs["fluid_notes"].splitlines()
    yield Bullets("Fluid", [it for it in said if own or "estimate" in it])


def summarise(*results: xr.Dataset) -> None:
    show(*_blocks(*results))


class Summary:
    """A result in words: text under `str` and `print`, and tables in a notebook."""

    def __init__(self, blocks: Sequence[Block]) -> None:
        self._blocks = blocks

    def __repr__(self) -> str:
        return "\n".join(text for text, _ in styled_text(self._blocks))

    def _repr_html_(self) -> str:
        from hemflow._output.html import render

        return render("summary.html", blocks=self._blocks)


def summary(result: xr.Dataset) -> Summary:
    """A result in plain words and engineering units, as the command prints it.

    That of `solve` opens with a verdict: whether the design is safe, what is nearest to failing,
    and how sure that is. Only the worst warnings are shown; the result keeps them all.

    Parameters
    ----------
    result : xarray.Dataset
        From any study, or read back from a netCDF file.

    Returns
    -------
    Summary
        Text under `str` and `print`, and tables in a notebook.

    Examples
    --------
    >>> import hemflow as hf
    >>> tube = {"shape": "circular", "diameter": "2 mm", "length": "0.1 m"}
    >>> flow = {"mass_flux": 300, "inlet_pressure": "7 bar", "inlet_quality": 0.1}
    >>> case = hf.Case(fluid="R134a", model="separated", channel=tube, flow=flow)
    >>> result = hf.solve(case.replace({"heat.power": "20 W"}))
    >>> print(hf.summary(result))  # doctest: +ELLIPSIS
    Safe: within every limit checked.
    Nearest to failing: ...
    """
    if not isinstance(result, xr.Dataset) or "study" not in result.attrs:
        what = "a Dataset with no study" if isinstance(result, xr.Dataset) else shown(result)
        raise InputError(
            f"Expected the result of a study, not {what}. Try hf.summary(hf.solve(case))."
        )
    return Summary(list(_blocks(result)))
