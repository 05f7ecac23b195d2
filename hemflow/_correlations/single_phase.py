"""The formulas for a liquid or a vapor flowing alone, which `phase_friction` and `phase_heat` join.

`length` is always a distance from the entrance over the hydraulic diameter. The developing-flow
laws give the drop over that whole length, in velocity heads (G² v/2).
"""

from math import log, log10, sqrt

from hemflow._correlations.state import LAMINAR, TRANSITIONAL, TURBULENT, UNSET, Band

LAMINAR_END = 2000.0
BLASIUS_END = 20_000.0
TRANSITION_START, _TRANSITION_END = 2300.0, 4000.0


def band_of(reynolds: float, laminar_end: float) -> Band:
    if reynolds < laminar_end:
        return LAMINAR
    return TRANSITIONAL if reynolds < BLASIUS_END else TURBULENT


def blasius_1913(reynolds: float) -> float:
    return 0.079 / sqrt(sqrt(reynolds))


def friction_times_reynolds(reynolds: float, laminar_friction: float, band: Band) -> float:
    """f Re of fully developed flow in a smooth channel; unlike f, it is finite at no flow.

    >>> round(friction_times_reynolds(1e4, 16.0, UNSET) / 1e4, 6)
    0.0079
    """
    if band == UNSET:
        band = band_of(reynolds, LAMINAR_END)
    if band == LAMINAR or reynolds <= 0:
        return laminar_friction
    if band == TRANSITIONAL:
        return blasius_1913(reynolds) * reynolds
    return 0.046 * reynolds**0.8


def churchill_1977(reynolds: float, relative_roughness: float, laminar_friction: float) -> float:
    """f Re of fully developed flow, at any Reynolds number and roughness, with no jump.

        f = 2 [(8/Re)^12 + (A + B)^−1.5]^(1/12)        B = (37530/Re)^16
        A = {2.457 ln[(7/Re)^0.9 + 0.27 ε/D]}^16

    A duct that is not round takes its own laminar f Re in place of the 16 that 8/Re stands for.

    >>> round(4 * churchill_1977(1e5, 1e-4, 16.0) / 1e5, 6)  # as in `fluids`
    0.018463
    """
    if reynolds < 1000:  # the other term then adds less than 1e-13
        return laminar_friction
    a = (2.457 * log((7 / reynolds) ** 0.9 + 0.27 * relative_roughness)) ** 16
    turbulent = 2 * reynolds / sqrt(sqrt(sqrt(a + (37_530 / reynolds) ** 16)))
    return (laminar_friction**12 + turbulent**12) ** (1 / 12)


def developed_gradient(
    flux: float, density: float, viscosity: float, diameter: float, laminar: float, band: Band
) -> float:
    """2 f G²/(ρ D), in Pa/m. `laminar` is the channel's f Re."""
    f_re = friction_times_reynolds(flux * diameter / viscosity, laminar, band)
    return 2 * f_re * viscosity * flux / (density * diameter * diameter)


def flat_plate(length: float, reynolds: float) -> float:
    """Laminar entrance: ΔP = 2.66 G^1.5 (μ z)^0.5/(ρ D)."""
    return 2 * 2.66 * sqrt(length / reynolds)


def langhaar_1942(reynolds: float) -> float:
    """The laminar entrance length that ends `flat_plate`."""
    return 0.05 * reynolds


def incremental_drop(aspect_ratio: float) -> float:
    """K∞ of a rectangular duct (Qu and Mudawar 2005, Table 1)."""
    b = min(aspect_ratio, 1 / aspect_ratio)
    return 0.6740 + 1.2501 * b + 0.3417 * b * b - 0.8358 * b * b * b


def shah_1978(length: float, reynolds: float, laminar: float, aspect_ratio: float) -> float:
    """Laminar entrance of a rectangular duct."""
    b = min(aspect_ratio, 1 / aspect_ratio)
    c = (0.1811 + 4.3488 * b - 1.6027 * b * b) * 1e-4
    z = length / reynolds
    near = 3.44 / sqrt(z)
    far = incremental_drop(aspect_ratio) / (4 * z) + laminar
    return 4 * z * (near + (far - near) / (1 + c / (z * z)))


def shah_entrance_length(reynolds: float, aspect_ratio: float) -> float:
    """The length that ends `shah_1978` (Qu and Mudawar 2005, eq 6)."""
    b = min(aspect_ratio, 1 / aspect_ratio)
    return (0.06 + 0.07 * b - 0.04 * b * b) * reynolds


def _copeland_near(z: float) -> float:
    """The square of f Re close to the entrance, 3.2 z^−0.57, where z is the length over Re."""
    return 3.2 * 3.2 * z**-1.14


def copeland_1995(length: float, reynolds: float, laminar: float) -> float:
    """Laminar flow, from the entrance to any length."""
    z = length / reynolds
    return 4 * z * sqrt(_copeland_near(z) + laminar * laminar)


def copeland_gradient(length: float, reynolds: float, laminar: float) -> float:
    """The slope of `copeland_1995` in the length."""
    near = _copeland_near(length / reynolds)
    return 4 / reynolds * (0.43 * near + laminar * laminar) / sqrt(near + laminar * laminar)


def copeland_nusselt(length: float, reynolds: float, prandtl: float, developed: float) -> float:
    """Local Nu of laminar flow, from the start of heating."""
    near = 1.54 * (length / (reynolds * prandtl)) ** -0.33
    return sqrt(sqrt(near**4 + developed**4))


def _zhi_qing_length(d: float) -> float:
    """Eq 13 over Re^0.25 δ^1.25."""
    return 1.4039 * (1 + d * (0.1577 + d * (-0.1793 + d * (-0.0168 + d * 0.0064))))


def zhi_qing_entrance_length(reynolds: float) -> float:
    """Where the turbulent boundary layer fills the channel: 1.359 Re^0.25."""
    return _zhi_qing_length(1.0) * sqrt(sqrt(reynolds))


def zhi_qing_1982(length: float, reynolds: float) -> float:
    """Turbulent entrance. The 2012 paper's exponent 1/25 of δ⁺ is a misprint of 1.25.

    >>> round(zhi_qing_1982(zhi_qing_entrance_length(1e4), 1e4), 3)  # eq 16: 0.07 + 0.316 × 1.359
    0.499
    """
    # A trial step may look a little past the entrance; far past it eq 13 has no root.
    scaled = min(length / sqrt(sqrt(reynolds)), 1.5)
    # Eq 13 is solved for r = δ^0.25 by Newton's method, which then needs no powers.
    r = (scaled / _zhi_qing_length(0.0)) ** 0.2
    for _ in range(20):
        d = r**4
        shape = _zhi_qing_length(d)
        slope = 5 * shape + 4e6 * d * (_zhi_qing_length(d + 1e-6) - shape)
        step = (r * shape - scaled / d) / slope
        r -= step
        if abs(step) < 1e-10 * r:
            break
    d = r**4
    # 1/(1 − e)² − 1, written so that it keeps its digits where δ⁺ is small.
    e = 0.25 * d - 0.0667 * d * d
    return e * (2 - e) / ((1 - e) * (1 - e))


def dittus_boelter_1930(reynolds: float, prandtl: float) -> float:
    """Nu of fully developed turbulent flow."""
    return 0.023 * reynolds**0.8 * prandtl**0.4


def gnielinski_1976(reynolds: float, prandtl: float) -> float:
    """Nu of developed turbulent flow. It falls to 0 at Re = 1000, and is held there below."""
    if reynolds <= 1000:
        return 0.0
    f = 0.125 / (1.82 * log10(reynolds) - 1.64) ** 2  # half of Fanning's factor
    return f * (reynolds - 1000) * prandtl / (1 + 12.7 * sqrt(f) * (prandtl ** (2 / 3) - 1))


def through_transition(reynolds: float, prandtl: float, laminar: float, entrance: float) -> float:
    """Nu at any Reynolds number: straight from laminar flow at 2300 to Gnielinski's at 4000.

    That is Gnielinski's (2013) own rule. `laminar` is Nu at the lesser of Re and 2300, and
    `entrance` the factor by which a thermal entrance raises the turbulent value.
    """
    if reynolds <= TRANSITION_START:
        return laminar
    turbulent = entrance * gnielinski_1976(max(reynolds, _TRANSITION_END), prandtl)
    share = min((reynolds - TRANSITION_START) / (_TRANSITION_END - TRANSITION_START), 1.0)
    return (1 - share) * laminar + share * turbulent


def round_tube_nusselt(length: float, reynolds: float, prandtl: float) -> float:
    """Local Nu of laminar flow in a round tube under an even flux, from the start of heating.

    Gnielinski's join of 48/11 to Lévêque's 1.302 (Re Pr D/z)^(1/3), as in the VDI Heat Atlas.
    """
    near = 1.302 * (reynolds * prandtl / length) ** (1 / 3) - 1
    return ((48 / 11) ** 3 + 1 + near * near * near) ** (1 / 3)


def al_arabi_1982(length: float, reynolds: float, prandtl: float) -> float:
    """Local Nu of turbulent flow, from the start of heating."""
    entrance = length**-0.9 / (10 * prandtl ** (1 / 6)) * (0.68 + 3000 / reynolds**0.81)
    return dittus_boelter_1930(reynolds, prandtl) * (1 + entrance)


def developed_nusselt(reynolds: float, prandtl: float, laminar: float) -> float:
    """Nu of a vapor (Kim and Mudawar 2012, eqs 39 and 40)."""
    return laminar if reynolds < LAMINAR_END else dittus_boelter_1930(reynolds, prandtl)
