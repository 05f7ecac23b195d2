"""Write docs/validation.md, the pages under docs/validation, and their figures.

python validation/report.py DATA_FOLDER
"""

import argparse
import warnings
from collections.abc import Iterable
from dataclasses import replace
from importlib.metadata import version
from pathlib import Path

import bowers_mudawar_1994
import closed_forms
import kim_mudawar_2012
import kim_mudawar_2017
import kim_mudawar_2017_properties
import krishnamurthy_peles_2008
import lines
import matplotlib
import measurements
import plate
import qu_mudawar_2005
import reference_values
from common import Findings, table

import hemflow as hf

DOCS = Path(__file__).parents[1] / "docs"
PAPERS = (
    bowers_mudawar_1994,
    qu_mudawar_2005,
    kim_mudawar_2012,
    kim_mudawar_2017_properties,
    kim_mudawar_2017,
    krishnamurthy_peles_2008,
)

SUMMARY = """\
# Validation

How far is hemflow from nature? Each figure below is the mean absolute error of full solves against
a published set of measurements. No constant was fitted to them, but most were in view when the
everyday models' closures were [chosen](models.md), so other data may fare worse.
[Measurements](validation/measurements.md) has every model's score, the plots, and the sets that
have no target.

{targets}

## Where the models are poor

- **The drop of a small heat sink** can be far off. Its plenums and its exit move it as much as the
  choice of correlation does.
- **Homogeneous friction** is not to be trusted in micro-channels, whatever its viscosity. It is
  several times too high for water boiling at low pressure, and too low for refrigerants.
  `homogeneous` takes Beattie and Whalley's viscosity, which is among the best two on both sets.
- **Near dryout or CHF a wall can be hundreds of kelvins off,** since the model may put it on the
  wrong side of that point.
- **CHF of water below 5 bar** comes out too high, which is the unsafe side. The result warns of it.
- **CHF of R123 in horizontal tubes** is about 28 % too high as well.
- **A subcooled wall** warms with the flux less than was measured, so the hottest come out too cold.
- **Zivi's void,** the default of `separated`, is too low in subcooled boiling. Choose Smith's
  where the void itself matters.
- **Choking from a saturated inlet** is predicted far less well than from a subcooled one. See
  [choking](choking.md).
- **The papers' models** can be far off outside their own rigs.
- **Premature CHF and full evaporation** are no measure of burnout in a single stable tube.

## What has no measured check

No usable public measurements were found for these:

- choking in a long heated channel, with or without slip;
- CHF in channels under 2 mm, or in rectangular ones, and premature CHF;
- heat transfer in condensation, and anything about pin fins;
- a plate under a chip, flow stability, and the split of flow among channels.

## Other evidence

These show that the code is right, and say nothing of nature.

{others}

The accuracy of the property tables is in [fluids](fluids.md).

`python validation/report.py DATA_FOLDER` writes these pages and their figures; this copy is of
hemflow {hemflow} with CoolProp {coolprop}.
"""

# Each data file, and the GitHub repository that has a published copy of it.
COPIES = {
    "htc-fc77-harirchian-2008.csv": "`squoilin/GPExp`, as `dataset_microchannel_hari.mat` in its "
    "history; with `fluid-fc77-estimate.csv`, a data sheet of estimated properties",
    "subcooled-water-phillips-2014.csv": "`omid-bidar/XBOIL`, as `data/Phillips.mat`",
    "dryout-water-bennett-1967-sample.csv": "`OpenSTREAM-solvers/openstream-database`",
    "void-water-bartolomei-1982-sample.csv": "`OpenSTREAM-solvers/openstream-database`",
    "chf-nonuniform-kaeri-sample.csv": "`InfoSage05/BTP`, 14 of its 888 runs",
    "dp-water-qu-mudawar-2003.csv": "`ishtiaqahmed21-hub/two-phase-dryout-knockdown`, as "
    "`qu2003_fig6_digitized.csv`; also here, in `validation/data`",
    "dpdz-refrigerants-keniar-garimella.csv": "`alejomonbar/CoINN`, in `Data/Keniar/`",
    "chf-water-nrc.csv": "`zhouzhouwen/cutting-edge-artificial-intelligence-methods-for-prediction-"
    "of-critical-heat-flux`, as `chf_public.csv`",
    "chf-r123-hardik-2017.csv": "`InfoSage05/BTP`, a copy of the appendix of Int. J. Heat Mass "
    "Transfer 113, 466",
    "choking-n2-simoneau-1979.csv": "`turbo-sim/barotropy`, as `simoneau_hendricks_1979_data.xlsx`",
    "choking-water-marviken-1982.csv": "`theodoreOnzGit/outram-park-backend`, as machine-read text "
    "of NUREG/CR-2671, Table 8:3",
    "profiles-n2-simoneau-1979.csv": "`turbo-sim/nozzle-hyperbolic`; with "
    "`geometry-n2-simoneau-1979.csv`",
    "profiles-water-super-moby-dick.csv": "`turbo-sim/nozzlex`; with "
    "`geometry-super-moby-dick.csv`",
    "capillary-r12-li-1990.csv": "none; second-hand from Int. J. Refrig. 13 (1990) 181",
}


def saved(sections: Iterable[Findings]) -> list[Findings]:
    kept = []
    for found in sections:
        print(found.title, flush=True)
        found.save_figures(DOCS / "figures")
        kept.append(found)
    return kept


def tally(sections: list[Findings]) -> str:
    items = [item for found in sections for item in (*found.checks, *found.trends)]
    return f"{sum(bool(item.holds) for item in items)} of {len(items)}"


def write_page(name: str, opening: str, sections: Iterable[Findings]) -> None:
    path = DOCS / "validation" / name
    path.parent.mkdir(exist_ok=True)
    path.write_text("\n".join([opening, *(it.markdown() for it in sections)]), encoding="utf-8")


def data_files() -> Findings:
    return Findings(
        "The data files",
        "The data folder must hold these files, whose columns the scripts in `validation/` name. "
        "All are copies, and none was checked against its original publication.",
        remarks=[
            table(("file", "published copy, on GitHub"), [(f"`{k}`", v) for k, v in COPIES.items()])
        ],
    )


def targets(measured: list[Findings]) -> str:
    rows = [
        (
            found.title,
            it.what.removeprefix("target: "),
            it.found,
            "met" if it.holds else "**missed**",
        )
        for found in measured
        for it in found.trends
    ]
    return table(("measured", "target", "found", ""), rows)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("data", type=measurements.data_folder)
    folder = parser.parse_args().data
    matplotlib.use("Agg")
    warnings.simplefilter("ignore", hf.RangeWarning)
    measured = saved(measurements.all_findings(folder))
    solver = saved(it.findings() for it in (closed_forms, reference_values, lines, plate))
    papers = saved(it.findings() for it in PAPERS)
    write_page(
        "measurements.md",
        "# Against measurements\n\nThe targets are on the [summary page](../validation.md).\n",
        [*(replace(it, trends=[]) for it in measured), data_files()],
    )
    write_page("solver.md", "# The code solves the equations\n", solver)
    write_page("papers.md", "# They are the papers' equations\n", papers)
    others = [
        ("[The code solves the equations](validation/solver.md)", f"{tally(solver)} checks"),
        (
            "[They are the papers' equations](validation/papers.md)",
            f"{tally(papers)} numbers and stated trends",
        ),
    ]
    summary = SUMMARY.format(
        targets=targets(measured),
        others=table(("evidence", "met"), others),
        hemflow=hf.__version__,
        coolprop=version("CoolProp"),
    )
    (DOCS / "validation.md").write_text(summary, encoding="utf-8")
    profile = hf.plot.profile(
        hf.solve(hf.load_case(DOCS.parent / "examples/bowers-mudawar-c.toml"))
    )
    Findings("The README's figure", "", figures={"profile": profile}).save_figures(DOCS / "figures")


if __name__ == "__main__":
    main()
