"""What subcooled boiling does to the pressure drop.

A closure gives the drop since the onset over the drop of unheated liquid. Its `jakob` is
Ja* = cp ΔTsub/hfg at the inlet, and `progress` is Lsc/Lsat: 0 at the onset and 1 at saturation.
"""

from math import exp

from hemflow._correlations.catalog import Family
from hemflow._correlations.state import FlowState, boiling_number, density_ratio

SUBCOOLED = Family("subcooled", "pressure drop of subcooled boiling")

LOWEST_FITTED_JAKOB = 0.65
HFE_RIG = {
    "diameter": (175e-6, 416e-6),
    "length_ratio": (24, 57),
    "aspect_ratio": (0.23, 0.41),
    "mass_flux": (670, 5550),
    "jakob": (LOWEST_FITTED_JAKOB, 1.0),
}
_TABLE_2 = "as in Kim and Mudawar (2012), Table 2"


@SUBCOOLED.add(
    "kim-mudawar-2012",
    "Kim and Mudawar (2012), eq 3",
    fitted=HFE_RIG,
    traits={"least_jakob": LOWEST_FITTED_JAKOB},
)
def kim_mudawar_2012(s: FlowState, jakob: float, progress: float) -> float:
    """20.73 Ja*^−0.98 β^0.42 (L/D)^−0.54 Lsc/Lsat."""
    slenderness = s.length / s.hydraulic_diameter
    return 20.73 * jakob**-0.98 * s.aspect_ratio**0.42 * slenderness**-0.54 * progress


@SUBCOOLED.add(
    "owens-schrock-1960",
    f"Owens and Schrock (1960), {_TABLE_2}",
    fitted={
        "diameter": (3e-3, 4.63e-3),
        "mass_flux": (1143, 5322),
        "wall_flux": (67.5e4, 400.6e4),
        "pressure": (3.4e5, 27.6e5),
    },
)
def owens_schrock_1960(s: FlowState, jakob: float, progress: float) -> float:
    """0.97 + 0.028 exp(6.13 Lsc/Lsat), for water.

    >>> round(owens_schrock_1960(FlowState(), 0.1, 0.0), 3)  # 0.97 + 0.028
    0.998
    """
    return 0.97 + 0.028 * exp(6.13 * progress)


@SUBCOOLED.add(
    "tarasova-1966",
    f"Tarasova et al. (1966), {_TABLE_2}",
    fitted={
        "diameter": (2.89e-3, 8.31e-3),
        "mass_flux": (1400, 3000),
        "wall_flux": (58e4, 175e4),
        "pressure": (9.8e5, 196e5),
    },
)
def tarasova_1966(s: FlowState, jakob: float, progress: float) -> float:
    """1 + Bo^0.7 (ρf/ρg)^0.78 × 20 Z/(1.315 − Z), with Z = Lsc/Lsat, for water."""
    groups = boiling_number(s) ** 0.7 * density_ratio(s) ** -0.78
    return 1 + groups * 20 * progress / (1.315 - progress)


@SUBCOOLED.add(
    "hahne-1993",
    f"Hahne, Spindler and Skok (1993), {_TABLE_2}",
    fitted={
        "diameter": (9.53e-3, 20e-3),
        "mass_flux": (750, 3200),
        "wall_flux": (0.52e4, 96e4),
        "pressure": (3e5, 20e5),
    },
)
def hahne_1993(s: FlowState, jakob: float, progress: float) -> float:
    """1 + C Bo^1.6 Ja*^−1.2 (ρf/ρg) PH/PF.

    C = 80 for water. Every other fluid takes the 500 of R12 and R134a.
    """
    c = 80.0 if s.is_water else 500.0
    return 1 + c * boiling_number(s) ** 1.6 * jakob**-1.2 * s.heated_fraction / density_ratio(s)


@SUBCOOLED.add(
    "tong-1997",
    f"Tong, Bergles and Jensen (1997), {_TABLE_2}",
    fitted={
        "diameter": (1.05e-3, 2.44e-3),
        "length_ratio": (25, 50),
        "mass_flux": (25_000, 45_000),
        "pressure": (4e5, 16e5),
    },
)
def tong_1997(s: FlowState, jakob: float, progress: float) -> float:
    """Z^1.3 exp(Z + c), with Z = Lsc/Lsat, for water.

    c is 1.35 at L/D = 25 and 0.4 at 50. The nearer of the two is taken.
    """
    short = s.length / s.hydraulic_diameter < 37.5
    return progress**1.3 * exp(progress + (1.35 if short else 0.4))


def saha_zuber_1974(
    mass_flux: float, diameter: float, conductivity: float, heat_capacity: float
) -> float:
    """The wall flux over the subcooling at which vapor starts to survive in the liquid, in W/m²K.

    That subcooling is 0.0022 q D/k up to a Péclet number of 70,000, and 153.8 q/(G cp) beyond. The
    two cross at 69,909, which is where the one gives way to the other here.
    """
    return max(conductivity / (0.0022 * diameter), mass_flux * heat_capacity / 153.8)


@SUBCOOLED.add(
    "saha-zuber-levy",
    "Saha and Zuber (1974), 5th Int. Heat Transfer Conference, B4.7, with the profile of Levy "
    "(1967), Int. J. Heat Mass Transfer 10, 951",
    traits={"subcooled_ratio": False, "subcooled_void": True},
)
def saha_zuber_levy(s: FlowState, jakob: float, progress: float) -> float:
    """No ratio: the balances carry the vapor itself, and friction is that of the true quality.

    `_physics.lag` says how.
    """
    return 1.0


@SUBCOOLED.add("none", "no correlation", pins=None, traits={"subcooled_ratio": False})
def none(s: FlowState, jakob: float, progress: float) -> float:
    """Friction stays that of the liquid."""
    return 1.0
