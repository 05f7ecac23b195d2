"""Solving a case for its report, and putting the page together."""

import io
import os
import warnings
from base64 import b64encode
from pathlib import Path
from typing import Any

import matplotlib.pyplot as plt
import numpy as np
import xarray as xr
from matplotlib.figure import Figure

from hemflow import plot
from hemflow._case.case import Case, checked, details, has_own_function
from hemflow._case.structure import gives_only_inlet
from hemflow._case.writing import case_text
from hemflow._errors import InputError, RangeWarning
from hemflow._output.cautions import ranked_cautions
from hemflow._output.display import is_plate
from hemflow._output.files import destination, writing
from hemflow._output.html import render
from hemflow._output.summaries import correlations, single
from hemflow._output.summary import notes, subject
from hemflow._output.tables import Bullets, Paragraph
from hemflow._output.verdict import verdict
from hemflow._report import contents
from hemflow._studies.solve import critical_flow, solve
from hemflow._studies.spread import spread as find_spread

REPORT_SUFFIXES = (".html", ".htm")
# A smaller rise of quality is not worth a plot of its own.
_LEAST_QUALITY_SPAN = 0.02


def _picture(figure: Figure) -> str:
    """The figure as SVG, in base 64. It is closed, so that a notebook does not show it too."""
    buffer = io.BytesIO()
    figure.savefig(buffer, format="svg", dpi=150, metadata={"Date": None, "Creator": None})
    plt.close(figure)
    return b64encode(buffer.getvalue()).decode("ascii")


def _plots(result: xr.Dataset) -> dict[str, str]:
    if np.isnan(result.quality.values).all():
        return {}
    if is_plate(result):
        return {"Maps of the plate, and each channel's flow": _picture(plot.profile(result))}
    plots = {"Profiles against distance": _picture(plot.profile(result))}
    if np.ptp(result.quality.values) > _LEAST_QUALITY_SPAN:
        plots["Profiles against quality"] = _picture(plot.profile(result, against="quality"))
    return plots


def _spread(case: Case, wanted: bool) -> xr.Dataset | str:
    """The spread, or why there is none."""
    if not wanted:
        return "It was not asked for."
    with warnings.catch_warnings():
        warnings.simplefilter("ignore", RangeWarning)  # the page marks those variants
        try:
            return find_spread(case)
        except InputError as refusal:
            return f"There is none for this case. {refusal}"


def _page(case: Case, result: xr.Dataset, spread: xr.Dataset | str, file: Path) -> dict[str, Any]:
    found = verdict(result)
    if "flow_margin" in result:
        found.reasons.insert(0, "The case gives only its inlet, so this is its critical flow.")
    if isinstance(spread, str):
        spread_blocks, spread_plot = [Paragraph(spread)], ""
    else:
        spread_blocks = list(correlations.spread(spread))  # type: ignore[arg-type]
        spread_plot = _picture(plot.spread(spread)) if spread.variant.size > 1 else ""
        found.reasons.append(f"Under other correlations: {correlations.robustness(spread)}.")
    cautions = [it.sentence() for it in ranked_cautions(result)]
    return {
        "subject": subject(result),
        "verdict": found,
        "sketch": _picture(plot.geometry(case)),
        "geometry": single.geometry(result)._replace(title=""),
        "inputs": list(contents.inputs(case, file.parent)),
        "figures": list(single.figures(result)),
        "plots": _plots(result),
        "limits": single.margins(result)._replace(title=""),
        "spread": spread_blocks,
        "spread_plot": spread_plot,
        "warnings": Bullets("Warnings, worst first", cautions),
        "notes": notes(result),
        "sources": contents.sources(case),
        "fluid": Bullets("The fluid's properties", result.attrs["fluid_notes"].splitlines()),
        "versions": contents.versions(result),
        "case_file": "" if has_own_function(case) else case_text(case, file.parent),
    }


def report(
    case: Case, path: str | os.PathLike[str], *, title: str | None = None, spread: bool = True
) -> xr.Dataset:
    """Solve a case, and write one HTML file about it that a colleague can read and print.

    It has the verdict, the inputs with a sketch, the profiles or a plate's maps, the limits, the
    spread among correlations, every warning, the sources, the versions and the case file. It loads
    nothing from outside.

    Parameters
    ----------
    case : Case
        As for `solve`. One that gives only its inlet is reported at its critical flow.
    path : str or path
        The file to write, ending in .html. An older one is replaced once the new one is whole.
    title : str, optional
        The heading; by default the file's name.
    spread : bool
        Whether to solve the case under the other correlations too, which takes most of the time.

    Returns
    -------
    xarray.Dataset
        The result that is reported.

    Examples
    --------
    >>> import pathlib, tempfile
    >>> import hemflow as hf
    >>> tube = {"shape": "circular", "diameter": "2 mm", "length": "0.1 m"}
    >>> flow = {"mass_flux": 300, "inlet_pressure": "7 bar", "inlet_quality": 0.1}
    >>> case = hf.Case(fluid="R134a", model="separated", channel=tube, flow=flow)
    >>> path = pathlib.Path(tempfile.mkdtemp()) / "tube.html"
    >>> hf.report(case, path).status.item()
    'ok'
    """
    only_inlet = gives_only_inlet(details(checked(case)).values)
    file = destination(path, REPORT_SUFFIXES)
    result = critical_flow(case) if only_inlet else solve(case)
    with plt.ioff():
        page = _page(case, result, _spread(case, spread), file)
    text = render("report.html", title=title or file.stem, **page)
    with writing(file) as scratch:
        scratch.write_text(text, encoding="utf-8")
    return result
