import math
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor

import numpy as np
import pint
import pytest
import xarray as xr

from hemflow._errors import InputError
from hemflow._reading.symbols import LISTED
from hemflow._reading.units import SI_UNITS, array_to_si, to_si, unit_converter

# Each entry: the kind, the value in SI, and its spellings with "|" between them.
SPELLINGS = [
    ("length", 510e-6, "510 µm|510 μm|510um|0,51 mm|0,510 mm|510 micron|.51 MM|5.1e-4|5,1E-4 m"),
    ("length", 510e-6, "510\u00a0µm|510\u2009um| 510 micrometers |5.1×10⁻⁴ m|５１０ um"),
    ("length", 508e-6, '20 mil|0.02 in|0.02"|0.02 Inches'),
    ("length", 1.5e-3, "1.500 mm|1,5 mm|1,5000 mm"),
    ("heat_flux", 2e6, "200 W/cm2|200 W/cm²|200 W/cm^2|200 W/cm**2|2 MW/m2|2 W mm-2|2e6 Wm-2"),
    ("heat_flux", 2e6, "2000 KW/M2|2 000 kW/m2|2,000,000 W/m2|2.000,0 kW/m2|2,000.0 kw/m2"),
    ("mass_flux", 500, "500 kg/m2s|500 kg/m²·s|500 kg/(m2 s)|500 kg/m^2/s|500 kg m-2 s-1"),
    ("mass_flux", 500, "500 kg/m2-s|500 kg/m2.s|500 kg/sm2|500 kg m⁻² s⁻¹|50 g/cm2s|500 KG/M2S"),
    ("mass_flux", 500, "500 kilogram / meter ** 2 / second|500 (kg/s)/m2|500 kg m^(-2) s^{-1}"),
    ("conductivity", 390, "390 W/mK|390 W/m-K|390 W/m/K|390 W/(m °C)|390 W/m*K|390 w/mk"),
    ("conductivity", 0.06, "60 mW/mK|0.06 W (m K)^-1|0.06 W/m°C|6e-5 W/mmK"),
    ("htc", 2e4, "20000 W/m2K|20 kW/m²K|2 W/cm2-K|20000 W/Km2"),
    ("htc", 5.678263, "1 Btu/hr-ft2-F|1 BTU/(h ft² °F)"),
    ("heat_capacity", 4180, "4.18 kJ/kgK|4.18 J/g°C|4.18 KJ/Kg K"),
    ("volume_flow", 1e-6, "60 mL/min|60 ml/min|60 cc/min|0.06 lpm|0.06 LPM|3.6 L/h|60 ML/MIN"),
    ("volume_flow", 6.30902e-5, "1 gpm|1 gal/min"),
    ("mass_flow", 2e-3, "2 g/s|7.2 kg/h|120 g per min"),
    ("temperature", 298.15, "25 °C|25 ºC|25 C|25c|25 ℃|25 deg C|25 degrees Celsius|25 degC"),
    ("temperature", 298.15, "77 degF|77 F|77 °F|298.15 K|298.15|536.67 R|25 degree_Celsius"),
    ("temperature", 233.15, "−40 °C|-40 F|–40 C"),
    ("temperature_difference", 10, "10 degC|10 °C|18 F|10 K|10 delta_degC|10000 mK"),
    ("pressure", 137895.15, "20 psia|20 psi|20 PSIA|20 lbf/in2"),
    ("pressure", 2e5, "2 bara|2 bar(a)|2 Bar|200 KPA|200 kPa abs|0.2 MPa|0.2 Mpa|2000 mbar"),
    ("pressure", 101325, "1 atm|760 torr|760 mmHg|760 mm Hg"),
    ("pressure", 101325, "760 Torr|760 TORR|760000 mTorr|29.921256 inHg|760 mm of Hg"),
    ("pressure", 196133, "2 kg/cm2|2 kg/cm²|2 kgf/cm2|2 KG/CM2|2 kg/cm2 abs|2 kg/cm²(a)"),
    ("pressure", 137895.15, "20 lb/in2|20 lbs/in²|2880 lb/ft2"),
    ("pressure_difference", 19613.3, "2 mWC|2 m w.c.|2 mH2O|2 m H₂O|2 mWS|2000 mmWG|200 cmWC"),
    ("pressure_difference", 2989.067, "12 inWC|12 in. w.g.|1 ftH2O|1 ft WC"),
    ("length", 0.00635, '1/4 in|1/4"|1/4in|¼ in|1/4-inch|2/8 inch'),
    ("length", 0.034925, '1 3/8 in|1-3/8"|1⅜ in'),
    ("length", 0.0174625, "11/16 in"),
    ("power", 3516.853, "1 TR|12000 Btu/h|12000 BTUH|12 MBH|12 kBtu/h|0.012 MMBtu/h"),
    ("mass_flow", 1, "3.6 t/h|3.6 tonne/h|3.968321 short_ton/h"),
    ("volume_flow", 1e-3, "3.6 m3/h|3.6 m3h|1 lps"),
    ("surface_tension", 175.1268, "1 lb/in|1 lbf/in"),
    ("power_per_length", 120, "120 W/m|1.2 W/cm|0.12 kW/m"),
    ("conductance_per_length", 0.3, "0.3 W/m K|0.3 W/mK|300 mW/(m K)"),
    ("thermal_resistance", 0.05, "0.05 K/W|0.05 °C/W|0.05 C/W|50 K/kW|50 mK/W"),
    ("contact_resistance", 1e-5, "10 mm2 K/W|10 mm2K/W|10 mm²·K/W|0.1 K cm2/W|0.1 °C-cm²/W"),
    ("pressure", 2e-3, "2 mPa"),
    ("pressure_difference", 9.80665, "1 mmH2O|9.80665 Pa(d)"),
    ("power", 5e3, "5 KW|5 kw|5 kilowatts|0.005 MW|5e6 mW|5 kJ/s"),
    ("viscosity", 4e-4, "0.4 cP|0.4 mPa s|0.4 mPa·s|0.4 mPas|400 µPa-s|4e-4 kg/ms|4e-4 Ns/m2"),
    ("surface_tension", 0.012, "12 mN/m|12 dyn/cm|12 dynes/cm"),
    ("angle", 90, "90|90°|90 deg|90 degrees|1.5707963 rad"),
    ("number", 0.05, "5 %|5%|0.05|0,05|0.05 -|0.05 kg/kg"),
]


@pytest.fixture(scope="module")
def registry():
    return pint.UnitRegistry()


@pytest.mark.parametrize(("kind", "expected", "texts"), SPELLINGS)
def test_spellings(kind, expected, texts):
    for text in texts.split("|"):
        assert to_si(text, kind, "key") == pytest.approx(expected, rel=1e-6), text


@pytest.mark.parametrize(
    ("kind", "texts", "message"),
    [
        ("mass_flux", "1,500 kg/m2s|1,500", "1.5 or 1500"),
        ("pressure", "2 barg|20 psig|2 bar(g)|2 bar g|200 kPag|2 bar (gauge)|5 psid", "absolute"),
        ("pressure", "2 mpa|2 MPA|2 Mbar", "milli"),
        ("pressure", "2 kg/cm2g|2 kg/cm² (g)|2 inHg gauge", "absolute"),
        ("pressure", "500 kg/m2", "a pressure"),
        ("power", "2 mw", "milli"),
        ("conductivity", "60 MW/MK|60 MW/M-K|60 mw/mk", "milli"),
        ("heat_flux", "2 MW/M2", "milli"),
        ("mass_flow", "15 ton/h|15 tons/hr|15 TON/H|15 Ton per day", "US ton.*metric tonne"),
        ("power", "5 ton|5 tons", "ton of refrigeration.*TR"),
        ("power", "1 MBtu/h|1 MBTU/hr|1 mbtu/h|1 MBtuh", "a thousand.*a million"),
        ("heat_flux", "1 MBtu/h ft2", "a thousand.*a million"),
        ("mass_flux", "1 Mlb/hr-ft2|1 Mlbm/(h ft2)", "a thousand.*a million"),
        ("mass_flow", "2 gr/s", "gram or a grain"),
        ("mass_flow", "2 mt/h|2 MT/h", "metric tonne"),
        ("volume_flow", "2 Nl/min|2 NL/h", "normal litre"),
        ("volume_flow", "2 bbl/day", "oil barrel.*US barrel"),
        ("length", "11/4 in|1/3 in|1/0 in|1/4", "a length"),
        ("length", "2 bar|2 kg|2 m2|2 mmm|2 zorks|mm||nan|inf m|1e999 m|2 -", "a length.*0.5 mm"),
        ("heat_flux", "2 W/mm|2 W", "a heat flux"),
        ("surface_tension", "2 mPa", "a surface tension"),
        ("volume_flow", "2 mm2/s|2 g/s", "a volume flow"),
        ("temperature", "25 delta_degC|25°", "a temperature"),
        ("number", "5 deg|5 pi|5 1", "a pure number"),
        ("length", "9**9**9 m|1 m**9**9**9|1 m^99999999|2*3 m|1/3 mm|1 m + 2 m", "and a unit"),
        ("length", "1 2 m|1.2.3 m|1,2,3 m|10² m|1 m/|1 (m|1 m)|1 m^1.5|1-2 mm", "and a unit"),
        ("length", "1 " + "(" * 500 + "m|1 " + "m " * 500 + "|1 ((((m)^4)^4)^4)^4", "and a unit"),
    ],
)
def test_refusals_name_the_key_and_the_way_out(kind, texts, message):
    for text in texts.split("|"):
        with pytest.raises(InputError, match=f"^the.key = .*{message}"):
            to_si(text, kind, "the.key")


def test_what_is_not_one_finite_number_is_refused():
    for value in (True, np.True_, None, math.nan, -math.inf, 10**5000, 1j, [1], np.ones(2), b"1"):
        with pytest.raises(InputError, match="a length"):
            to_si(value, "length", "key")


def test_numbers_of_every_type():
    for value in (2, 2.0, np.float32(2), np.int8(2), np.array(2.0), xr.DataArray(2.0)):
        assert to_si(value, "length", "key") == 2.0
    assert to_si(xr.DataArray(2.0, attrs={"units": "mm"}), "length", "key") == 0.002


def test_a_conversion_gives_the_float_that_would_be_typed():
    assert to_si("510 um", "length", "key") == 510e-6
    assert to_si("272 degC", "temperature", "key") == 545.15


def test_pint_quantities(registry):
    quantity = registry.Quantity
    assert to_si(quantity(25, "degC"), "temperature", "key") == pytest.approx(298.15)
    assert to_si(quantity(18, "degF"), "temperature_difference", "key") == pytest.approx(10)
    assert to_si(quantity(math.pi, "rad"), "angle", "key") == pytest.approx(180)
    assert to_si(quantity(90), "angle", "key") == 90
    assert to_si(quantity(5, "percent"), "number", "key") == pytest.approx(0.05)
    for unit, kind in [("kg", "length"), ("degree", "number"), ("delta_degC", "temperature")]:
        with pytest.raises(InputError, match="wrong dimension"):
            to_si(quantity(1, unit), kind, "key")


def test_si_units_are_si_to_us_and_to_pint(registry):
    for kind, unit in SI_UNITS.items():
        assert unit_converter(unit, kind, "key") == (1, 0)
        assert to_si(registry.Quantity(3.0, unit), kind, "key") == pytest.approx(3)


def test_listed_symbols_agree_with_pint(registry):
    read_otherwise = {"C", "F", "R", "mil", "mils", "ccm", "cfm", "cps", "nmol", "dl", "pct", "TR"}
    bases = ("m", "kg", "s", "K", "mol", "degree")
    shared = [
        word for word in LISTED.keys() - read_otherwise if word.isalpha() and word in registry
    ]
    assert len(shared) > 80
    for word in shared:
        scale, powers, offset = LISTED[word]
        si = "*".join(f"{base}**{power}" for base, power in zip(bases, powers, strict=True))
        assert registry.Quantity(2.0, word).m_as(si) == pytest.approx(2 * scale + offset), word


def test_arrays(registry):
    for values in (["1 mm", 0.002], registry.Quantity(np.array([1, 2]), "mm")):
        assert array_to_si(values, "length", "key") == pytest.approx([0.001, 0.002])
    np.testing.assert_equal(array_to_si(np.array([1, np.nan]), "length", "key"), [1, np.nan])
    for values in ("1 mm", 1.0, np.ones((2, 2)), [1, True], np.array([True]), np.array([np.inf])):
        with pytest.raises(InputError, match="key"):
            array_to_si(values, "length", "key")


def test_converter_for_a_header():
    assert unit_converter("°F", "temperature", "key") == pytest.approx((5 / 9, 255.372222))
    with pytest.raises(InputError, match=r"column 3.*absolute"):
        unit_converter("psig", "pressure", "column 3")


def test_threads_share_the_registry():
    with ThreadPoolExecutor(4) as pool:
        found = pool.map(lambda unit: to_si(f"1 {unit}", "length", "key"), ["yard", "mile"] * 4)
    assert list(found) == pytest.approx([0.9144, 1609.344] * 4)


def test_everyday_units_do_not_import_pint():
    code = (
        "import sys; from hemflow._reading.units import to_si;"
        "to_si(1, 'length', ''); to_si('64 mL/min', 'volume_flow', '');"
        "sys.exit('pint' in sys.modules)"
    )
    subprocess.run([sys.executable, "-c", code], check=True)
