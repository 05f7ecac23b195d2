"""The commands. Their docstrings are their help."""

import json as json_format
from contextlib import ExitStack
from pathlib import Path
from typing import Annotated, Any, Literal

from cyclopts import App, Parameter

import hemflow as hf
from hemflow._cli.examples import list_examples, write_example
from hemflow._cli.options import (
    Common,
    Many,
    Names,
    axis_of,
    cluster,
    grid_of,
    names_of,
    pairs,
    value_of,
)

app = App(
    name="hemflow",
    help="Steady boiling flow in mini- and micro-channels. Start with: hemflow example",
    version=hf.__version__,
    help_format="plaintext",
    suppress_keyboard_interrupt=False,  # `main` reports it
)
_PLAIN = Common()
Flag = Annotated[bool, Parameter(negative="", show_default=False)]
Against = Literal["distance", "quality"]
Columns = Annotated[Many, Parameter(name=["--column", "--columns"])]
Models = Annotated[Names, Parameter(name=["--models", "--model"])]
Correlations = Annotated[Names, Parameter(name=["--correlations", "--correlation"])]


@app.command(sort_key=1)
def run(
    case: Path, /, *, spread: Flag = False, against: Against = "distance", options: Common = _PLAIN
) -> None:
    """Solve a case: its profile, pressure drop, wall temperature and margins.

    Parameters
    ----------
    spread
        Give the range of the results over the published correlations that suit the case.
    against
        What --plot draws the profiles against.
    """
    if against != "distance" and (spread or not options.plot):
        raise hf.InputError("--against is for a plot of profiles. Give --plot, and no --spread.")
    result = (hf.spread if spread else hf.solve)(options.load(case))
    options.report(
        result,
        lambda: hf.plot.spread(result) if spread else hf.plot.profile(result, against=against),
    )


@app.command(sort_key=1.5)
def report(
    case: Path,
    /,
    out: Path | None = None,
    *,
    set: Many = None,
    title: str | None = None,
    spread: bool = True,
) -> None:
    """Write one HTML file about a case, for a colleague to read and print.

    Parameters
    ----------
    out
        The .html file to write; by default the case's name, in the present folder.
    set
        Change a key, as in --set flow.mass_flux=500. May be repeated; KEY=none removes a key.
    title
        The heading; by default the file's name.
    spread
        Solve the case under the other correlations too, which takes most of the time.
    """
    import matplotlib

    from hemflow._output.verdict import headline

    matplotlib.use("Agg")
    loaded = Common(set=set).load(case)
    file = out or Path(f"{case.stem}.html")
    result = hf.report(loaded, file, title=title, spread=spread)
    print(f"{headline(result)}.\nWrote {file}.")


@app.command(sort_key=2)
def choke(case: Path, /, *, options: Common = _PLAIN) -> None:
    """Find the critical flow, and the margin of the case's own flow to it."""
    result = options.search(hf.critical_flow, options.load(case))
    options.report(result, lambda: hf.plot.profile(result))


@app.command(sort_key=3)
def compare(case: Path, /, *, models: Models = None, options: Common = _PLAIN) -> None:
    """Solve a case under several models.

    Parameters
    ----------
    models
        Their names; by default all those for the case's shape.
    """
    result = hf.compare(options.load(case), names_of(models))
    options.report(result, lambda: hf.plot.compare(result))


@app.command(sort_key=4)
def limits(case: Path, /, *, limits: Names = None, options: Common = _PLAIN) -> None:
    """Find the highest safe heat load, and the load at which each limit is met.

    Parameters
    ----------
    limits
        Those that end the search, among dryout, chf, premature_chf, choking, wall_temperature,
        pressure_drop and a chip's junction_temperature; by default all.
    """
    result = options.search(hf.max_heat_flux, options.load(case), names_of(limits))
    options.report(result, lambda: hf.plot.limits(result))


@app.command(sort_key=4.5)
def find(
    case: Path,
    /,
    key: str,
    target: str,
    *,
    between: tuple[str, str] | None = None,
    driver: str = "auto",
    options: Common = _PLAIN,
) -> None:
    """Find the value of one key that gives a result its target.

    Parameters
    ----------
    key
        The numeric key to vary, such as channel.length.
    target
        RESULT=VALUE, as in "mass_flow=5 kg/h".
    between
        Two values to search between; by default the search finds its own.
    driver
        compiled, python, or auto for whichever will finish first.
    """
    aim = pairs([target], "--target", '"mass_flow=5 kg/h"')
    result = hf.find(options.load(case), key, aim, between, driver=driver)
    options.report(result, lambda: hf.plot.profile(result))


@app.command(sort_key=5)
def sweep(
    case: Path,
    /,
    *,
    vary: Many = None,
    study: str = "solve",
    limits: Names = None,
    driver: str = "auto",
    scheduler: str | None = None,
    options: Common = _PLAIN,
) -> None:
    """Run a study over a grid. With --out, an interrupted sweep resumes where it stopped.

    Parameters
    ----------
    vary
        KEY=START:STOP:COUNT[:log] or KEY=A,B,C, beside the case's [sweep]. May be repeated.
    study
        solve, max_heat_flux or critical_flow.
    limits
        For max_heat_flux, those that end the search; by default all.
    driver
        compiled, python, or auto for whichever will finish first.
    scheduler
        The address of a Dask scheduler to run on.
    """
    from hemflow._studies.engine.checkpoint import discard_chunks

    loaded = options.load(case, sweeps=True)
    grid = grid_of(loaded, vary, options.set)
    options.check_memory(grid)
    parts = options.out and Path(f"{options.out.expanduser()}.parts")
    with ExitStack() as stack:
        client = stack.enter_context(cluster(scheduler)) if scheduler else None
        try:
            result = hf.sweep(
                loaded,
                grid,
                study,
                limits=names_of(limits),
                driver=driver,
                client=client,
                checkpoint=parts,
            )
        except KeyboardInterrupt:
            if parts and parts.is_dir():
                advice = f"{parts} keeps what is done; the same command resumes."
                raise KeyboardInterrupt(advice) from None
            raise
    is_envelope = "safe" in result and sum(size > 8 for size in result.sizes.values()) < 2
    options.report(result, lambda: (hf.plot.envelope if is_envelope else hf.plot.sweep)(result))
    if parts:
        discard_chunks(parts)


@app.command(sort_key=6)
def design(
    case: Path,
    /,
    *,
    vary: Many = None,
    aim: str = "wall_temperature",
    limits: Names = None,
    driver: str = "auto",
    options: Common = _PLAIN,
) -> None:
    """Map the feasible designs, by default around the case's width and wall, and find the best.

    Parameters
    ----------
    vary
        KEY=START:STOP:COUNT[:log] or KEY=A,B,C, beside the case's [sweep]. May be repeated.
    aim
        What the best design keeps lowest: wall_temperature, pumping_power or a chip's
        junction_temperature.
    limits
        Those that a feasible design keeps within; by default all.
    driver
        compiled, python, or auto for whichever will finish first.
    """
    loaded = options.load(case, sweeps=True)
    grid = grid_of(loaded, vary, options.set, optional=True)
    options.check_memory(grid)
    result = hf.design_map(loaded, grid, aim=aim, limits=names_of(limits), driver=driver)
    kinds = [result[dim].dtype.kind for dim, size in result.sizes.items() if size > 1]
    options.report(
        result, lambda: (hf.plot.design_map if kinds == ["f", "f"] else hf.plot.trade_off)(result)
    )


@app.command(sort_key=7)
def stability(
    case: Path, /, *, pump: Path | None = None, column: Columns = None, options: Common = _PLAIN
) -> None:
    """Find every operating point, and whether the demand curve falls near the case's flow.

    Parameters
    ----------
    pump
        A table of a pump's flow, and its pressure rise or head; by default the case's drop is held.
    column
        YOURS=OURS for that table, as in --column "Lift=head [m]". May be repeated.
    """
    from hemflow._studies.demand import spanning

    loaded = options.load(case, pump)
    points = hf.operating_points(loaded, pump, columns=pairs(column, "--column", "Lift=head"))
    curve = hf.demand_curve(loaded, spanning(loaded, points.mass_flux.values))
    points.update(curve[["nearby_inlet_loss", "least_inlet_loss"]])
    options.report(points, lambda: hf.plot.stability(curve, points), curve)


@app.command(sort_key=8)
def assess(
    case: Path,
    data: Path,
    /,
    *,
    models: Models = None,
    correlations: Correlations = None,
    column: Columns = None,
    fit: str | None = None,
    sheet: str | None = None,
    decimal: str | None = None,
    options: Common = _PLAIN,
) -> None:
    """Score models against a CSV or xlsx table of measurements.

    Parameters
    ----------
    models
        Their names; by default all those for the case's shape.
    correlations
        In place of models: a family to rank, such as boiling or friction, or some of its names.
    column
        YOURS=OURS, as in --column "dP=pressure_drop [bar]". May be repeated.
    fit
        friction_scale or htc_scale, to fit that factor too.
    sheet
        The worksheet's name.
    decimal
        The decimal mark, . or , where the file leaves it in doubt.
    """
    result = hf.assess(
        data,
        options.load(case, data),
        names_of(models),
        correlations=names_of(correlations),
        columns=pairs(column, "--column", "G=mass_flux"),
        fit=fit,
        sheet=sheet,
        decimal=decimal,
    )
    options.report(result, lambda: hf.plot.parity(result))


@app.command(sort_key=8.5)
def evaluate(
    quantity: str,
    fluid: str,
    /,
    *state: str,
    correlations: Correlations = None,
    options: Common = _PLAIN,
) -> None:
    """Evaluate correlations by themselves at a stated point, with no case.

    Parameters
    ----------
    quantity
        htc, condensation_htc, friction_gradient, void_fraction, dryout_quality or chf.
    fluid
        A name, a data sheet's path, or the keys of a case's fluid as a TOML table in braces.
    state
        NAME=VALUE, NAME=A,B,C or NAME=START:STOP:COUNT, as in diameter=1mm quality=0.1:0.9:9. The
        names are pressure or saturation_temperature, diameter (or width and height), length,
        mass_flux, quality and wall_flux. For chf, quality is the inlet's. --set gives them too.
    correlations
        Their names; by default all for which the state is enough.
    """
    given = pairs([*state, *(options.set or ())], "the state", "mass_flux=500")
    point = {
        name: axis_of(text) if {":", ","} & set(text) else value_of(text)
        for name, text in given.items()
    }
    for name in point.keys() & {"quantity", "fluid", "correlations"}:
        raise hf.InputError(f"{name} is not part of the state. See hemflow evaluate --help.")
    keys = value_of(fluid) if fluid.startswith("{") else fluid
    keys = {"table": fluid} if fluid.lower().endswith((".csv", ".xlsx")) else keys
    options.check_outputs(keys.get("table") if isinstance(keys, dict) else None)
    result = hf.evaluate(quantity, keys, names_of(correlations), **point)
    options.report(result, lambda: hf.plot.evaluate(result))


def _print_json(facts: Any) -> None:
    print(json_format.dumps(facts, indent=1))


@app.command(sort_key=9)
def fluids(name: str | None = None, /, *, json: Flag = False) -> None:
    """List the fluids, or say where one fluid's properties come from."""
    from hemflow._fluids import catalogue
    from hemflow._output.listings import show_fluids
    from hemflow._output.tables import Bullets, show

    one = None if name is None else hf.fluid(name)
    rows = [row._asdict() for row in catalogue() if one is None or row.name == one.name]
    if json:
        _print_json(rows)
        return
    show_fluids(rows)
    show(Bullets("Notes", one.notes if one else ()))


@app.command(sort_key=10)
def models(*, json: Flag = False) -> None:
    """List the models and the correlations, with their sources and fitted ranges."""
    from hemflow._output.listings import model_facts, show_models

    if json:
        _print_json(model_facts())
    else:
        show_models()


@app.command(sort_key=11)
def example(name: str | None = None, /, *, out: Path | None = None) -> None:
    """Write a commented case file, NAME.toml; with no name, list them.

    Parameters
    ----------
    out
        Another file to write it to.
    """
    if name is None:
        list_examples()
    else:
        write_example(name, out)
