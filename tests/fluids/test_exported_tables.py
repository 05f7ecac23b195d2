"""Saturation tables as programs export them. CoolProp fills them, so it is also the answer."""

import numpy as np
import pytest
from CoolProp.CoolProp import PropsSI
from pytest import approx

import hemflow as hf
from hemflow._fluids import datasheet_fluid
from hemflow._fluids.sheet_columns import read_columns
from hemflow._fluids.sheet_names import meaning

# The WebBook's name for each property, its unit, CoolProp's key, and the unit's size in SI.
PER_MASS = [
    ("Density", "kg/m3", "D", 1),
    ("Internal Energy", "kJ/kg", "U", 1e3),
    ("Enthalpy", "kJ/kg", "H", 1e3),
    ("Entropy", "J/g*K", "S", 1e3),
    ("Cv", "J/g*K", "O", 1e3),
    ("Cp", "J/g*K", "C", 1e3),
]
PER_MOLE = [
    ("Density", "mol/l", "Dmolar", 1e3),
    ("Enthalpy", "kJ/mol", "Hmolar", 1e3),
    ("Cp", "J/mol*K", "Cpmolar", 1),
]
TRANSPORT = [("Viscosity", "uPa*s", "V", 1e-6), ("Therm. Cond.", "W/m*K", "L", 1)]


def table(fluid, temperatures, properties=PER_MASS, by="T"):
    """Columns of a name, a phase, a unit and cells of five digits."""

    def cells(key, quality, size):
        return [f"{PropsSI(key, by, t, 'Q', quality, fluid) / size:.5g}" for t in temperatures]

    columns = [
        ("Temperature", "", "K", cells("T", 0, 1)),
        ("Pressure", "", "MPa", cells("P", 0, 1e6)),
    ]
    for quality, phase in enumerate("lv"):
        for name, unit, key, size in (*properties, *TRANSPORT):
            columns.append((name, phase, unit, cells(key, quality, size)))
    return [*columns, ("Surf. Tension", "l", "N/m", cells("I", 0, 1))]


def webbook(name, phase, unit):
    return [f"{name} ({phase}, {unit})" if phase else f"{name} ({unit})"]


def in_words(phase):
    return {"l": "Liquid", "v": "Vapor"}.get(phase, phase)


def saved(folder, columns, header=webbook, delimiter="\t", title=""):
    rows = zip(*([*header(*column[:3]), *column[3]] for column in columns), strict=True)
    path = folder / "sheet.txt"
    path.write_text(title + "".join(delimiter.join(row) + "\n" for row in rows), encoding="utf-8")
    return path


def drop(fluid, pressure):
    case = hf.Case(
        fluid=fluid,
        model="separated",
        channel={"shape": "circular", "diameter": "1 mm", "length": "200 mm"},
        flow={"mass_flux": 400, "inlet_pressure": pressure, "inlet_subcooling": 3},
        heat={"wall_flux": "40 kW/m2"},
    )
    return hf.solve(case).pressure_drop.item()


@pytest.fixture(scope="module")
def r134a():
    return table("R134a", np.arange(250, 371, 5))


def test_the_webbook_gives_the_named_fluids_drop(tmp_path, r134a):
    path = saved(tmp_path, r134a)
    assert drop({"table": path}, 7e5) == approx(drop("R134a", 7e5), rel=2e-3)
    assert any("'Entropy (l, J/g*K)'" in note for note in datasheet_fluid(path).notes)


@pytest.mark.parametrize(
    ("header", "delimiter"),
    [
        (webbook, ","),
        (lambda name, phase, unit: [in_words(phase), name, unit], ","),
        (lambda name, phase, unit: [name, in_words(phase), f"({unit})"], "\t"),
        (lambda name, phase, unit: [name, f"[{unit}]", phase], ";"),
        (lambda name, phase, unit: [unit, in_words(phase), name], ","),
        (lambda name, phase, unit: [f"{name} [{unit}]", phase and "Sat.", in_words(phase)], ","),
    ],
)
def test_the_phase_the_property_and_the_unit_in_any_order(tmp_path, r134a, header, delimiter):
    expected = read_columns(saved(tmp_path, r134a))[0]
    assert read_columns(saved(tmp_path, r134a, header, delimiter))[0] == expected


def test_merged_cells_over_symbols(tmp_path):
    (tmp_path / "steam.csv").write_text(
        "Water,,,,,,,\nTemp,Pressure,volume (m^3/kg),,enthalpy (kJ/kg),,,entropy (kJ/kg.K)\n"
        "deg F,kPa,vf,vg,hf,hfg,hg,sf\n212,101.4,0.001044,1.672,419.2,2256.4,2675.6,1.307\n"
    )
    found = {name: it for name, (it,) in read_columns(tmp_path / "steam.csv")[0].items()}
    assert list(found.values()) == approx(
        [373.15, 101400, 0.001044, 1.672, 419.2e3, 2256.4e3, 2675.6e3]
    )


def test_units_per_mole_need_the_molar_mass(tmp_path, r134a):
    molar = table("R134a", np.arange(250, 371, 5), PER_MOLE)
    with pytest.raises(hf.InputError, match=r"per mole.*molar mass"):
        read_columns(saved(tmp_path, molar))
    found = read_columns(saved(tmp_path, molar, title="molar mass: 102.032 g/mol\n"))[0]
    for name, values in read_columns(saved(tmp_path, r134a))[0].items():
        assert found[name] == approx(values, rel=2e-4), name


@pytest.mark.parametrize(
    ("fluid", "temperatures", "pressure"),
    [
        ("CO2", np.arange(243, 304, 2), 65e5),
        ("CO2", np.arange(243, 304, 10), 50e5),
        ("Nitrogen", np.arange(70, 126.1, 0.5), 30e5),
    ],
    ids=["CO2 by 2 K", "CO2 by 10 K", "nitrogen"],
)
def test_true_rows_up_to_the_critical_point(tmp_path, fluid, temperatures, pressure):
    path = saved(tmp_path, table(fluid, temperatures))
    critical = [PropsSI(key, fluid) for key in ("Tcrit", "pcrit", "rhocrit")]
    one_phase = f"{critical[2]:.5g}\t0\t0\t0" + "\tundefined" * 4
    with path.open("a") as file:
        file.write(f"{critical[0]:.5g}\t{critical[1] / 1e6:.5g}\t{one_phase}\t{one_phase}\t0\n")
    sheet = datasheet_fluid(path)
    state = sheet.saturation(pressure)
    assert state.liquid_enthalpy == approx(PropsSI("H", "P", pressure, "Q", 0, fluid), abs=500)
    assert not [note for note in sheet.notes if note.startswith("In row")]
    assert drop({"table": path}, pressure) == approx(drop(fluid, pressure), rel=0.02)


def test_enthalpy_from_heat_capacity_near_the_critical_point(tmp_path):
    columns = table("CO2", np.arange(243, 302, 2))
    liquid, vapor = (np.array(it[3], float) for it in columns if it[0] == "Enthalpy")
    columns = [it for it in columns if it[0] != "Enthalpy"]
    columns.append(("Latent heat", "", "kJ/kg", [f"{it:.5g}" for it in vapor - liquid]))
    fluid = datasheet_fluid(saved(tmp_path, columns))
    found = np.diff([fluid.saturation(p).liquid_enthalpy for p in (55e5, 68e5)])
    assert found == approx(np.diff(PropsSI("H", "P", [55e5, 68e5], "Q", 0, "CO2")), rel=0.03)


def test_a_steam_table_with_no_heat_capacities_up_to_the_critical_point(tmp_path):
    temperatures = [273.16, *np.arange(283.15, 644, 10)]
    fluid = datasheet_fluid(saved(tmp_path, table("Water", temperatures, PER_MASS[:3])))
    assert not [note for note in fluid.notes if note.startswith("In row")]
    expected = PropsSI("D", "P", 190e5, "Q", 1, "Water")
    assert fluid.saturation(190e5).vapor_density == approx(expected, rel=0.01)


def test_repeated_and_crowded_rows(tmp_path):
    temperatures = [280, 290, 290, 300, 300.02, 310, 320, 330, 280]
    fluid = datasheet_fluid(saved(tmp_path, table("R134a", temperatures)))
    assert "Rows that repeat another are read once: 10, 4." in fluid.notes
    expected = PropsSI("D", "P", 7e5, "Q", 1, "R134a")
    assert fluid.saturation(7e5).vapor_density == approx(expected, rel=1e-3)


@pytest.mark.parametrize("by", ["T", "P"])
def test_a_blend_with_bubble_and_dew_points(tmp_path, by):
    states = np.arange(240, 336, 5) if by == "T" else np.geomspace(2e5, 30e5, 16)
    columns = table("R407C", states, by=by)
    position, key, size = (1, "P", 1e6) if by == "T" else (0, "T", 1)
    name, _, unit, bubble = columns.pop(position)
    dew = [f"{it / size:.5g}" for it in PropsSI(key, by, states, "Q", 1, "R407C")]
    both = [(f"Bubble {name}", "", unit, bubble), (f"Dew {name}", "", unit, dew)]
    path = saved(tmp_path, columns + both)
    state = datasheet_fluid(path).saturation(10e5)
    for key, found in (("T", state.dew_temperature), ("D", state.vapor_density)):
        assert found == approx(PropsSI(key, "P", 10e5, "Q", 1, "R407C"), rel=1e-3)
    assert drop({"table": path}, 10e5) == approx(drop("R407C", 10e5), rel=5e-3)
    swapped = [(f"Bubble {name}", "", unit, dew), (f"Dew {name}", "", unit, bubble)]
    with pytest.raises(hf.InputError, match="swapped"):
        datasheet_fluid(saved(tmp_path, columns + swapped))


def test_the_users_own_names(tmp_path, r134a):
    expected = read_columns(saved(tmp_path, r134a))[0]
    path = saved(tmp_path, r134a)
    text = path.read_text().replace("Density (l, kg/m3)", "Dichte").replace("Pressure (MPa)", "")
    path.write_text(text)
    with pytest.raises(hf.InputError, match=r"lacks pressure.*Its columns are .*'Dichte'"):
        datasheet_fluid(path)
    columns = {"Dichte": "liquid_density [g/L]", "column 2": "pressure [MPa]"}
    assert read_columns(path, columns)[0] == expected
    fluid = datasheet_fluid(path, columns | {"Viscosity (v, uPa*s)": ""})
    assert fluid.missing == ("vapor_viscosity",)
    with pytest.raises(hf.InputError, match=r"not known\. Choose from"):
        datasheet_fluid(path, {"Dichte": "liquid_entropy"})


@pytest.mark.parametrize(
    ("name", "spellings"),
    [
        ("temperature", "T|Tsat|Sat. temp.|bubble point temperature"),
        ("liquid_volume", "vf|v_f|v liquid|Spec. vol. (liq)|specific_volume_liquid"),
        ("vapor_volume", "vg|vv|v_v|Volume, v"),
        ("vapor_density", "rhov|ρ_g|Density of vapour|vapordensity"),
        ("latent_heat", "hfg|h_lv|Δh_vap|Heat of vap.|Enthalpy evap.|latent heat of vaporisation"),
        ("liquid_heat_capacity", "cpf|cp_l|c_p,f|liquid specific heat|LiquidCp"),
        ("vapor_conductivity", "kg|λv|Therm. Cond. v"),
        (None, "Cv l|sf|ufg|liquid entropy|Density|Sound Spd. l|T F|p g"),
    ],
)
def test_names_and_symbols(name, spellings):
    assert {it: meaning(it) for it in spellings.split("|")} == dict.fromkeys(
        spellings.split("|"), name
    )
