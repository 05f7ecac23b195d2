"""A fluid as the user and the solver hold it."""

import dataclasses
import functools
import hashlib
import math
from collections.abc import Iterable
from dataclasses import dataclass
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import ArrayLike, NDArray

from hemflow._errors import InputError, shown, warn_range
from hemflow._fluids import lookup

OVERRIDES: tuple[str, ...] = lookup.Table._fields[1:]


class SaturatedState(NamedTuple):
    """Saturated liquid and vapor at one pressure, in SI. A property that is missing is NaN.

    `temperature` is the bubble point, which differs from `dew_temperature` only for a blend. For
    several states at once, each field is an array.
    """

    pressure: float
    temperature: float
    dew_temperature: float
    liquid_density: float
    vapor_density: float
    liquid_enthalpy: float
    latent_heat: float
    liquid_heat_capacity: float
    vapor_heat_capacity: float
    liquid_viscosity: float
    vapor_viscosity: float
    liquid_conductivity: float
    vapor_conductivity: float
    surface_tension: float


@dataclass(frozen=True, repr=False, eq=False)
class Fluid:
    """A fluid's properties, as `hemflow.fluid` gives them. `notes` says where they come from."""

    name: str
    notes: tuple[str, ...]
    _numbers: bytes  # `lookup.Table.data`, in a form that nothing can change
    _temperature_range: tuple[float, float]
    _fits: dict[str, tuple[float, float]]
    _sheet: dict[str, list[float]] | None = None
    _overrides: tuple[float, ...] = (math.nan,) * len(OVERRIDES)
    _origin: dict[str, Any] | None = None  # the case's keys that lead to a data sheet

    @property
    def critical_pressure(self) -> float:
        """In Pa."""
        return float(lookup.critical_pressure(self._table))

    @property
    def molar_mass(self) -> float:
        """In kg/mol."""
        return float(lookup.molar_mass(self._table))

    @property
    def pressure_range(self) -> tuple[float, float]:
        """The lowest and the highest pressure at which properties are given, in Pa."""
        low, high = lookup.pressure_range(self._table)
        return float(low), float(high)

    @property
    def missing(self) -> tuple[str, ...]:
        """The names of the properties that this fluid lacks."""
        known = self._saturation(self.pressure_range[1])._asdict() | {"molar_mass": self.molar_mass}
        return tuple(name for name in (*OVERRIDES, "molar_mass") if math.isnan(known[name]))

    def saturation(self, pressure: Any = None, *, temperature: Any = None) -> SaturatedState:
        """Saturated liquid and vapor at a pressure, or at a temperature.

        Parameters
        ----------
        pressure, temperature
            Give one: a number in SI, a string with a unit, a Pint quantity, or a list or array of
            them. For a blend, the temperature is the bubble point.

        Returns
        -------
        SaturatedState
            A named tuple in SI, of numbers or of arrays with the argument's shape.

        Examples
        --------
        >>> import hemflow as hf
        >>> water = hf.fluid("water")
        >>> round(water.saturation("1 atm").liquid_density)
        958
        >>> water.saturation(temperature=["20 degC", "100 degC"]).pressure.round()
        array([  2339., 101418.])
        """
        if (pressure is None) == (temperature is None):
            raise InputError("saturation takes exactly one of pressure and temperature.")
        if pressure is None:
            pressures = np.asarray(self.saturation_pressure(temperature))
        else:
            pressures = self._within(pressure, "pressure", "Pa", self.pressure_range)
        width = len(SaturatedState._fields)
        states = [self._saturation(it)[:width] for it in pressures.ravel().tolist()]
        columns = np.array(states).T.reshape(width, *pressures.shape)
        state = SaturatedState(*(columns if pressures.ndim else columns.tolist()))
        self._warn_outside_fits(np.ravel(state.temperature))
        return state

    def saturation_pressure(self, temperature: Any) -> Any:
        """The pressure at which the liquid starts to boil.

        Parameters
        ----------
        temperature
            A number in K, a string with a unit, a Pint quantity, or a list or array of them.

        Returns
        -------
        float or array
            The pressure in Pa.

        Examples
        --------
        >>> import hemflow as hf
        >>> round(hf.fluid("water").saturation_pressure("100 degC"))
        101418
        """
        temperatures = self._within(temperature, "temperature", "kelvin", self._bubble_range)
        pressures = self._bubble_pressure(temperatures)
        return pressures if temperatures.ndim else float(pressures)

    def __repr__(self) -> str:
        return f"<Fluid {self.name}>"

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Fluid) and (self.name, self._digest) == (other.name, other._digest)

    def __hash__(self) -> int:
        return hash((self.name, self._digest))

    @property
    def _table(self) -> lookup.Table:
        """The table over a read-only array, with only such overrides as `_with` has set."""
        return lookup.Table(np.frombuffer(self._numbers), *self._overrides)

    @functools.cached_property
    def _digest(self) -> str:
        return hashlib.sha256(self._numbers + repr(self._overrides).encode()).hexdigest()

    @property
    def _glide(self) -> float:
        """Dew point less bubble point in K, at the pressure nearest to 1 atm."""
        state = self._saturation(101325.0)
        return max(state.dew_temperature - state.temperature, 0.0)

    @property
    def _keys(self) -> dict[str, Any]:
        """The keys of a case's fluid section that give this fluid."""
        constants = zip(OVERRIDES, self._overrides, strict=True)
        given = {key: value for key, value in constants if not math.isnan(value)}
        return (self._origin or {"name": self.name}) | given

    @functools.cached_property
    def _bubble_range(self) -> tuple[float, float]:
        """The lowest and the highest bubble point in K, with room for rounding."""
        coldest, hottest = (self._saturation(end).temperature for end in self.pressure_range)
        return coldest * (1 - 1e-9), hottest * (1 + 1e-9)

    @property
    def _critical_temperature(self) -> float:
        """In K, from the top of the table, where ln P is all but straight in 1/T."""
        top, below = (self._saturation(share * self.pressure_range[1]) for share in (1.0, 0.98))
        slope = (1 / top.temperature - 1 / below.temperature) / math.log(
            top.pressure / below.pressure
        )
        return 1 / (1 / top.temperature + slope * math.log(self.critical_pressure / top.pressure))

    def _bubble_pressure(self, temperature: ArrayLike) -> NDArray[np.float64]:
        """The pressure in Pa at each bubble point in K, and NaN outside `_bubble_range`.

        It inverts the cubics of `lookup.saturation`, so the two agree to rounding.
        """
        data, cells = self._table.data, lookup.SATURATION_CELLS
        splines = data[lookup.SATURATION_START :][: cells * lookup.SATURATION_FIELDS * 4]
        cubics = splines.reshape(cells, -1)[:, :4].T
        coldest, hottest = self._bubble_range
        target = np.asarray(temperature, dtype=float)
        target = np.where((coldest <= target) & (target <= hottest), target, np.nan)
        cell = np.searchsorted(cubics[0, 1:], target)
        a, b, c, d = cubics[:, cell]
        t = (target - a) / (b + c + d)
        for _ in range(3):  # of Newton's steps, on a curve that is nearly straight
            t = t - (a - target + t * (b + t * (c + t * d))) / (b + t * (2 * c + 3 * t * d))
        u = data[lookup.FIRST_U] + data[lookup.U_SPAN] * (cell + t) / cells
        return np.clip(data[lookup.POLE] / (1 + np.exp(-u)), *self.pressure_range)

    def _within(
        self, given: Any, kind: str, unit: str, span: tuple[float, float]
    ) -> NDArray[np.float64]:
        """One quantity or many in SI, all of which must lie in a span."""
        values = _array_in_si(given, kind)
        outside = values[~((span[0] <= values) & (values <= span[1]))]
        if outside.size:
            which = (
                f"= {shown(given)} is" if not values.ndim else f"holds {outside[0]:.6g}, which is"
            )
            raise InputError(
                f"{kind} {which} outside the saturation range of {self.name}, {span[0]:.6g} to "
                f"{span[1]:.6g} {unit}. Give a {kind} within it; a bare number is in {unit}."
            )
        return values

    def _warn_outside_fits(self, temperatures: NDArray[np.float64]) -> None:
        outside, example = [], math.nan
        for name, (coldest, hottest) in self._fits.items():
            beyond = temperatures[(temperatures < coldest) | (temperatures > hottest)]
            if beyond.size:
                outside.append(f"{name} ({coldest:g} to {hottest:g} K)")
                example = beyond[0]
        if outside:
            warn_range(
                f"{self.name} at {example:.5g} K is outside the fitted range of its "
                f"{', '.join(outside)}."
            )

    def _with(self, **overrides: float | None) -> "Fluid":
        """A copy in which constants replace properties. None or NaN leaves a property as it is."""
        given = {k: float(v) for k, v in overrides.items() if v is not None and not math.isnan(v)}
        if not given:
            return self
        return dataclasses.replace(
            self,
            notes=(*self.notes, f"Constants given by the user replace {', '.join(given)}."),
            _fits={name: span for name, span in self._fits.items() if name not in given},
            _overrides=self._table._replace(**given)[1:],
        )

    def _saturation(self, pressure: float) -> lookup.Saturation:
        table = lookup.Table(memoryview(self._numbers).cast("d"), *self._overrides)
        return lookup.saturation(table, pressure)


def in_si(value: Any, kind: str, key: str | None = None) -> float:
    """An argument in SI. Without a `key`, messages call it by its kind."""
    from hemflow._reading.units import to_si

    return to_si(value, kind, key or kind)


def _array_in_si(values: Any, kind: str) -> NDArray[np.float64]:
    """One quantity or many, in SI and in the shape given."""
    from hemflow._reading.units import array_to_si

    dimensions = getattr(values, "ndim", None)
    if dimensions is None:  # Pint's quantities are iterable even when they hold one number
        bare = getattr(values, "magnitude", values)
        dimensions = int(isinstance(bare, Iterable) and not isinstance(bare, str | bytes))
    if dimensions == 0:
        return np.array(in_si(values, kind))
    if dimensions == 1:
        return array_to_si(values, kind, kind)
    flat = values.ravel() if hasattr(values, "magnitude") else np.ravel(values)
    return array_to_si(flat, kind, kind).reshape(values.shape)
