"""A data sheet's rows, put in order and held to what any fluid must satisfy."""

import math
from collections.abc import Mapping, Sequence

import numpy as np

from hemflow._errors import InputError, nearest, shown
from hemflow._fluids.sheet_names import CONSTANTS, HEADINGS, REQUIRED, lacking
from hemflow._fluids.tabulate import Array
from hemflow._reading.units import SI_UNITS

# A blend's vapor is at its dew point, which differs from the liquid's in one of these two.
_DEW_POINT = {"dew_temperature": "temperature", "dew_pressure": "pressure"}

# Vapor over liquid density at about 0.95 of the critical pressure, where every table stops.
_DENSEST_VAPOR = 0.47

# Above this ratio (about 0.7 of the critical pressure), properties bend sharply between rows.
NEAR_CRITICAL = 0.14

# Between rows that are closer than this fraction of their temperature, a slope is mostly rounding.
_CLOSEST_ROWS = 0.006

# Disagreements, as fractions. Rounded figures in a good sheet stay under the first.
_NOTED, _REFUSED = 0.03, 0.15


class Rows:
    """`columns` holds the required columns and any optional ones, by rising temperature.

    Of rows that lie very close together it holds only some. `every_row` has them all, for the
    properties that need no slope.
    """

    def __init__(
        self, name: str, columns: Mapping[str, Sequence[float | None]], numbers: Sequence[int] = ()
    ) -> None:
        self.name = name
        self.notes: list[str] = []
        self.columns = self._arrays(columns)
        self.constants = {key: self._constant(key) for key in CONSTANTS if key in self.columns}
        if fault := lacking(self.columns):
            raise self.fault(fault)
        self._numbers = np.array(numbers or range(1, len(self["temperature"]) + 1))
        if len({len(values) for values in self.columns.values()}) > 1:
            raise self.fault("its columns differ in length. Give every column a value in each row.")
        self._keep(np.argsort(self["temperature"], kind="stable"))
        self._drop_repeats()
        repeated = self._derive()
        kept = self._drop_critical_rows()
        for finding, ratios in repeated.items():
            self.agree(ratios[:kept], finding, "Check those cells and their columns' units.")
        self._check_values()
        self._check_dew_points()
        self._check_rising("temperature")
        self._check_smoothness()
        self.every_row = self.columns
        self._thin_out()
        for key in ("pressure", "vapor_density", *_DEW_POINT):
            self._check_rising(key)
        self._check_clapeyron()

    def __getitem__(self, key: str) -> Array:
        return self.columns[key]

    @property
    def density_ratio(self) -> Array:
        """Vapor over liquid density, which rises to 1 at the critical point."""
        return self["vapor_density"] / np.maximum(self["liquid_density"], 1e-30)

    def fault(self, message: str, row: int | np.intp | None = None) -> InputError:
        """The error for this sheet, or for one of its rows."""
        place = "" if row is None else f", row {self._numbers[row]}"
        return InputError(f"Data sheet {shown(self.name)}{place}: {message}")

    def agree(self, ratios: Array, what: str, advice: str) -> None:
        """Refuse, or note, the row where a ratio that should be 1 is farthest from it."""
        misses = np.abs(np.log(np.maximum(ratios, 1e-300)))
        row = misses.argmax()
        finding = what.format(f"{ratios[row]:.3g}")
        if not misses[row] <= math.log1p(_REFUSED):
            raise self.fault(f"{finding}. {advice}", row)
        if misses[row] > math.log1p(_NOTED):
            self.notes.append(f"In row {self._numbers[row]} of the data sheet, {finding}.")

    def _arrays(self, columns: Mapping[str, Sequence[float | None]]) -> dict[str, Array]:
        arrays = {}
        for key, values in columns.items():
            if key not in HEADINGS:
                raise self.fault(f"column {shown(key)} is not known. {nearest(key, HEADINGS)}")
            try:
                array = np.array(values, dtype=float, ndmin=1)
            except (TypeError, ValueError):
                array = np.array([math.inf])
            if array.ndim != 1 or np.isinf(array).any():
                raise self.fault(f"{key} must be a list of finite numbers in SI.")
            if not np.isnan(array).all():
                arrays[key] = array
        return arrays

    def _constant(self, key: str) -> float:
        column = self.columns.pop(key)
        values = column[~np.isnan(column)]
        if np.ptp(values) > 0:
            raise self.fault(f"{key} differs from row to row. Give one value.")
        self._check_size(key, values[0])
        return float(values[0])

    def _keep(self, rows: np.ndarray) -> None:
        self.columns = {key: values[rows] for key, values in self.columns.items()}
        self._numbers = self._numbers[rows]

    def _drop_repeats(self) -> None:
        table = np.nan_to_num(np.column_stack(list(self.columns.values())))
        repeat = np.append(False, (table[1:] == table[:-1]).all(axis=1))
        if repeat.any():
            self.notes.append(f"Rows that repeat another are read once: {self._listed(repeat)}.")
            self._keep(~repeat)

    def _listed(self, rows: np.ndarray | slice) -> str:
        numbers = self._numbers[rows]
        more = f" and {len(numbers) - 8} more" if len(numbers) > 8 else ""
        return ", ".join(map(str, numbers[:8])) + more

    def _derive(self) -> dict[str, Array]:
        """Work out the required columns that are given in another form.

        Returns the ratio of the two forms, with its wording, for each column that has both.
        """
        columns, derived = self.columns, {}
        for phase in ("liquid", "vapor"):
            if f"{phase}_volume" in columns:
                volume = columns.pop(f"{phase}_volume")
                density = np.divide(1, volume, out=np.zeros_like(volume), where=volume != 0)
                derived[f"{phase}_density"] = density, f"1/{phase}_volume"
        if "vapor_enthalpy" in columns:
            if "liquid_enthalpy" in columns:
                latent = columns["vapor_enthalpy"] - columns["liquid_enthalpy"]
                derived["latent_heat"] = latent, "vapor_enthalpy less liquid_enthalpy"
            else:
                self.notes.append("The data sheet's vapor_enthalpy is not used.")
            del columns["vapor_enthalpy"]
        repeated = {}
        for key, (values, origin) in derived.items():
            given = columns.setdefault(key, values)
            ratios = np.divide(given, values, out=np.ones_like(given), where=values > 0)
            repeated[f"{key} is {{}} times {origin}"] = np.nan_to_num(ratios, nan=1.0)
        return repeated

    def _drop_critical_rows(self) -> int:
        """Returns the number of rows that are left."""
        ratio = self.density_ratio
        if len(ratio) and ratio[0] > 1:
            raise self.fault(
                "the vapor is denser than the liquid. Check that the columns are not swapped, and "
                "their units.",
                0,
            )
        # Only from the hot end: such a row anywhere else is a mistake, which later checks name.
        count = len(ratio)
        # Rounding can put the critical row's own ratio a little above 1.
        while count and _DENSEST_VAPOR < ratio[count - 1] < 1.1:
            count -= 1
        if count < len(ratio):
            dropped = self._listed(slice(count, None))
            self.notes.append(f"Rows too near the critical point are not used: {dropped}.")
        self._keep(np.arange(count))
        if count < 3:
            raise self.fault("it needs three rows or more, away from the critical point. Add rows.")
        return count

    def _check_size(self, key: str, value: float) -> None:
        kind, (low, high), _ = HEADINGS[key]
        if not low <= value <= high:
            raise self.fault(
                f"{key} is about {value:.4g} {SI_UNITS[kind]}, and a coolant's lies within {low:g} "
                f"to {high:g}. Check its unit; with none stated, SI is assumed."
            )

    def _check_values(self) -> None:
        for key, values in self.columns.items():
            empty = np.isnan(values)
            if key in (*REQUIRED, *_DEW_POINT, "liquid_enthalpy") and empty.any():
                raise self.fault(f"{key} is empty. Fill it, or delete the row.", empty.argmax())
            if key != "liquid_enthalpy" and (values <= 0).any():
                raise self.fault(
                    f"{key} must be above zero. Check the cell and the column's unit: with none "
                    "stated, temperatures are in kelvin, and pressures are absolute.",
                    (values <= 0).argmax(),
                )
        self.columns = {k: v for k, v in self.columns.items() if not np.isnan(v).all()}
        for key, values in self.columns.items():
            self._check_size(key, float(np.nanmedian(values)))

    def _check_dew_points(self) -> None:
        """Give every row a dew point, which for a pure fluid is the liquid's own state."""
        for dew, bubble in _DEW_POINT.items():
            self.columns.setdefault(dew, self[bubble])
        for key, wrong in (
            ("dew_pressure", self["dew_pressure"] > 1.002 * self["pressure"]),
            ("dew_temperature", self["dew_temperature"] < self["temperature"] - 0.05),
        ):
            if wrong.any():
                raise self.fault(
                    f"{key} is on the wrong side of the liquid's. A dew point has the lower "
                    "pressure, or the higher temperature. Check that they are not swapped.",
                    wrong.argmax(),
                )

    def _thin_out(self) -> None:
        t = self["temperature"]
        kept = [len(t) - 1]
        for row in range(len(t) - 2, 0, -1):
            step = min(_CLOSEST_ROWS * t[row], np.ptp(t) / 8)
            if min(t[kept[-1]] - t[row], t[row] - t[0]) >= step:
                kept.append(row)
        if 2 < len(kept) + 1 < len(t):
            self.notes.append(
                f"The data sheet's rows lie so close that rounding would spoil their slopes, so "
                f"{len(kept) + 1} of {len(t)} give its pressures, densities and enthalpies."
            )
            self._keep(np.array([0, *kept[::-1]]))

    def _check_rising(self, key: str) -> None:
        stalled = np.diff(self[key]) <= 0
        if stalled.any():
            row = stalled.argmax()
            raise self.fault(
                f"{key} is no higher than in row {self._numbers[row]}, and along saturation it "
                "must rise. Look for a mistyped cell or too few digits.",
                row + 1,
            )

    def _check_clapeyron(self) -> None:
        """hfg = T (vg - vf) dP/dT, with the slope from ln P against 1/T, a nearly straight line."""
        # A blend's two phases are given at different states, and the line runs midway between.
        t = (self["temperature"] + self["dew_temperature"]) / 2
        p = np.sqrt(self["pressure"] * self["dew_pressure"])
        log_slope = -np.gradient(np.log(p), 1 / t, edge_order=2) / t**2
        p_vfg = self["dew_pressure"] / self["vapor_density"] - p / self["liquid_density"]
        with np.errstate(divide="ignore"):
            ratios = self["latent_heat"] / (t * p_vfg * log_slope)
        if np.mean(np.abs(ratios - 1) > _REFUSED) <= 0.5:
            advice = (
                "Look for a mistyped cell in that row or next to it, too few digits, or gauge "
                "pressures."
            )
        elif np.ptp(ratios) < 0.1 * abs(ratios.mean()):
            advice = (
                "Every row is off alike, so check the units of pressure, latent_heat and "
                "vapor_density."
            )
        else:
            advice = (
                "Most rows are off, so look for gauge pressures, temperatures in °C with no unit "
                "in the header, or a mistyped cell."
            )
        self.agree(
            ratios, "the latent heat is {} times what the Clapeyron relation requires", advice
        )

    def _check_smoothness(self) -> None:
        """Catch a slipped decimal point in the columns that the Clapeyron relation hardly sees."""
        for key, values in self.columns.items():
            if key in ("temperature", "pressure", "vapor_density", "liquid_enthalpy", *_DEW_POINT):
                continue
            rows = np.flatnonzero(~np.isnan(values))
            t, y = self["temperature"][rows], np.log(values[rows])
            chords = y[:-2] + (y[2:] - y[:-2]) * (t[1:-1] - t[:-2]) / (t[2:] - t[:-2])
            misses = np.abs(y[1:-1] - chords)
            sharp = self.density_ratio[rows][2:] > NEAR_CRITICAL
            misses /= np.log(1.25 if key == "liquid_density" else np.where(sharp, 4.0, 2.0))
            if misses.size and misses.max() > 1:
                raise self.fault(
                    f"{key} is far out of line with the rows on either side. Look for a mistyped "
                    "cell there, or add rows between them.",
                    rows[1 + misses.argmax()],
                )
