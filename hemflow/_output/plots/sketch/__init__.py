"""A labelled sketch of a case's geometry."""

from typing import Any

from matplotlib.figure import Figure

from hemflow._case.case import Case, checked
from hemflow._output.plots import canvas
from hemflow._output.plots.sketch.across import cross_section, pins_from_above
from hemflow._output.plots.sketch.along import along_the_flow
from hemflow._output.plots.sketch.chip import chip_from_above, chip_stack


def geometry(case: Case, ax: Any = None) -> Figure:
    """A labelled sketch of a case: its line along the flow, its channels' section, and any chip.

    Parameters
    ----------
    case : Case
        It is not solved.
    ax : Axes or list of Axes, optional
        For the line, the cross-section, and a chip from above and from the side. Fewer take the
        first panels.

    Returns
    -------
    matplotlib.figure.Figure

    Examples
    --------
    >>> import hemflow as hf
    >>> figure = hf.plot.geometry(hf.load_case("examples/cold-plate.toml"))
    """
    views = [
        along_the_flow,
        pins_from_above if checked(case).channel.pin_diameter else cross_section,
    ]
    if case.chip:
        views += [chip_from_above, chip_stack]
    if ax is None:
        is_long = len(case.upstream + case.downstream) > 2
        rows = ["AAA", "BBB"] if is_long else ["AAB"]
        rows += ["CCD"] * (len(views) > 2)
        figure = canvas.new_figure(10.5, 3.1 * len(rows))
        panels = figure.subplot_mosaic(";".join(rows), width_ratios=(1, 1, 1.45))
        ax = [panels[name] for name in sorted(panels)]
    axes = canvas.axes_for(ax, len(views))
    for draw, item in zip(views, axes, strict=False):
        item.set_axis_off()
        draw(item, case)
    return canvas.figure_of(axes[0])
