"""Fuzz the readers of quantities, case files and tables.

Each input is a sound one, damaged at random. It must be read, or refused with an `InputError`,
within a cap on time and memory. The caps are there to catch a runaway, not to measure speed.

    python validation/fuzz.py --count 20000
    python validation/fuzz.py --reader workbook --first 417 --count 1   # one input again

An input depends only on its reader and its number, so any finding can be repeated.
"""

import argparse
import contextlib
import io
import math
import random
import re
import signal
import sys
import tempfile
import traceback
import warnings
import zipfile
from collections import Counter
from collections.abc import Callable, Iterator
from pathlib import Path

import openpyxl

import hemflow as hf
from hemflow._fluids.sheet_checks import Rows
from hemflow._fluids.sheet_columns import read_columns
from hemflow._fluids.sheet_source import SheetSource
from hemflow._reading.pumps import read_pump_curve
from hemflow._reading.units import SI_UNITS, to_si
from hemflow._studies.assess.data import read_data

SECONDS, BYTES = 30, 1_500_000_000
EXAMPLES = Path(__file__).parents[1] / "examples"

NUMBERS = ["0", "-1", "2.5", "1,5", "1,500", "1 000", "1e308", "1e-320", "1e999", "9" * 400, "1/4"]
UNITS = [
    "mm",
    "µm",
    "kg/m2s",
    "W/(m K)",
    "°C",
    "bar(a)",
    "psig",
    "L/min",
    "%",
    "in",
    "mWC",
    "ton/h",
]
UNITS += ["kW/m²", "kg m-2 s-1", "Btu/hr-ft2-F", "furlong", "dB", "degree_Celsius", "Ym^4", "mol/l"]
SCRAPS = [*"\"'[](){},;.:=#/\\^*-+_|% \t\n\r\0", "\ufeff", "\u2028", "²", "⁻¹", "½", "٣", "①", "İ"]
SCRAPS += [
    "“",
    '"""',
    "nan",
    "inf",
    "true",
    "n/a",
    "a.",
    "[[",
    "{a=",
    "sep=",
    "2024-05-01",
    "Total",
]
SCRAPS += ["\u0301\u0323", "0x", *NUMBERS, *UNITS]
ENCODINGS = ["utf-8"] * 12 + ["utf-8-sig", "utf-16", "utf-16-be", "utf-32", "cp1252", "cp932"]
FORMATS = ["General", "0.0%", '0.00," kPa"', '[>=1e3]0,"k";[Red]-0" bar";@', "d-mmm", "[h]:mm"]
TABLES = [
    "mass_flux [kg/m2s],base_flux [W/cm2],pressure_drop [bar]\n255,49.4,0.0182\n255,98.5,0.0658\n",
    "Rig 2\nHeating [kW/m2];;\nwall_flux;G;dP\n;kg/m2s;kPa\n20;500;1,5\n30;1.500;2\nMean;1;2\n",
    "# fluid z [mm] htc\nwater 1 2000\nR134a 2 3e3\n",
    "Flow [L/min],Head [m]\n0,6\n1,5\n2,0\n",
    "Temp\tPressure\tVolume (m3/kg)\t\tEnthalpy (l, kJ/kg)\tEnthalpy (v, kJ/kg)\n"
    "deg C\tkPa\tliquid\tvapor\n80\t47.41\t0.001029\t3.405\t335.0\t2643\n"
    "100\t101.4\t0.001044\t1.672\t419.2\t2676\n120\t198.7\t0.00106\t0.8912\t503.8\t2706\n",
    (EXAMPLES / "datasheet-fluid.csv").read_text("utf-8"),
]
CASES = [path.read_text("utf-8") for path in sorted(EXAMPLES.glob("*.toml"))]


def damaged(rng: random.Random, text: str) -> str:
    """The text after a few edits: a scrap put in, or a part replaced, cut, moved or repeated."""
    for _ in range(rng.choice([1, 1, 1, 2, 3, 8])):
        parts = re.findall(rng.choice([r"(?s).", r"[\w.]+|\W", r".*\n?", r"[^,;\t=\n]+|\W"]), text)
        parts = parts or [""]
        here, there = rng.randrange(len(parts)), rng.randrange(len(parts))
        edit = rng.random()
        if edit < 0.25:
            parts.insert(here, rng.choice(SCRAPS))
        elif edit < 0.55:
            parts[here] = rng.choice([*SCRAPS, parts[there]])
        elif edit < 0.7:
            del parts[here : here + rng.choice([1, 1, 3, 1000])]
        elif edit < 0.8:
            parts[here], parts[there] = parts[there], parts[here]
        elif len(text) < 10_000:
            part = rng.choice(["".join(parts[here : here + 2]), rng.choice(SCRAPS)])
            times = rng.choices([2, 30, 2_000, 40_000], [20, 10, 3, 1])[0]
            parts.insert(here, (part * times)[:400_000])
        text = "".join(parts)
    return text


def saved(rng: random.Random, text: str, path: Path) -> Path:
    """The text as a file in some encoding, now and then with a byte gone wrong."""
    data = bytearray(text.encode(rng.choice(ENCODINGS), "replace"))
    if data and rng.random() < 0.05:
        data[rng.randrange(len(data))] = rng.randrange(256)
    path.write_bytes(data)
    return path


def quantity(rng: random.Random, folder: Path) -> None:
    text = f"{rng.choice(NUMBERS[:5] * 3 + NUMBERS)} {rng.choice(UNITS)}"
    text = damaged(rng, text) if rng.random() < 0.8 else text
    if not any_of([lambda kind=kind: check_finite(to_si(text, kind, "key")) for kind in SI_UNITS]):
        raise hf.InputError("no kind of quantity takes it")


def case_file(rng: random.Random, folder: Path) -> None:
    hf.load_case(saved(rng, damaged(rng, rng.choice(CASES)), folder / "case.toml"))


def text_table(rng: random.Random, folder: Path) -> None:
    read_as_any_table(saved(rng, damaged(rng, rng.choice(TABLES)), folder / "table.csv"))


def workbook(rng: random.Random, folder: Path) -> None:
    """A workbook with odd cells and formats, and in half of them with damaged XML or bytes."""
    book, stream = openpyxl.Workbook(), io.BytesIO()
    text = rng.choice(TABLES)
    for line in (damaged(rng, text) if rng.random() < 0.4 else text).split("\n")[:200]:
        cells = re.split("[;\t]|,(?! )", re.sub("[\0-\x08\x0b-\x1f]", "", line))[:200]
        book.active.append([float(it) if re.fullmatch(r"-?\d+\.?\d*", it) else it for it in cells])
    cell = book.active.cell(rng.randint(1, 6), rng.randint(1, 4))
    cell.number_format = re.sub("[\0-\x1f]", "", damaged(rng, rng.choice(FORMATS)))
    book.save(stream)
    path = folder / "table.xlsx"
    with zipfile.ZipFile(stream) as old, zipfile.ZipFile(path, "w", zipfile.ZIP_DEFLATED) as new:
        # The properties hold the time of saving, which would make the damage unrepeatable.
        names = [name for name in old.namelist() if not name.startswith("docProps")]
        victim = rng.choice(names + ["xl/worksheets/sheet1.xml"] * 8 + [""] * 14)
        for name in names:
            part = old.read(name).decode()
            part = damaged_xml(rng, part) if name == victim else part
            new.writestr(zipfile.ZipInfo(name), part, zipfile.ZIP_DEFLATED)
    if rng.random() < 0.05:
        data = bytearray(path.read_bytes())
        data[rng.randrange(len(data))] = rng.randrange(256)
        path.write_bytes(data)
    read_as_any_table(path)


def damaged_xml(rng: random.Random, xml: str) -> str:
    """Mostly well-formed still, with one attribute or value changed."""
    values = list(re.finditer(r'(?<==")[^"]*|(?<=<[vt]>)[^<]*', xml))
    if not values or rng.random() < 0.3:
        return damaged(rng, xml)
    start, end = rng.choice(values).span()
    far = ["999999999999", "XFD1", "ZZZ999999", "A1:XFD1048576", "s", "b", "e", "d", "str", "NaN"]
    return xml[:start] + rng.choice(far + NUMBERS) + xml[end:]


def read_as_any_table(path: Path) -> None:
    case = hf.load_case(EXAMPLES / "water-rig.toml")
    readers = [
        lambda: read_data(path, case, None, None, None),
        lambda: SheetSource(Rows("sheet", *read_columns(path)[:2])),
        lambda: read_pump_curve(path, 1000.0),
    ]
    if not any_of(readers):
        raise hf.InputError("no reader of tables takes it")


def any_of(readers: list[Callable[[], object]]) -> bool:
    """Try every reader, and say whether any of them did not refuse."""
    read = False
    for reader in readers:
        with contextlib.suppress(hf.InputError):
            reader()
            read = True
    return read


def check_finite(number: float) -> None:
    assert math.isfinite(number), number


READERS = {reader.__name__: reader for reader in (quantity, case_file, text_table, workbook)}


class OverTime(BaseException):
    """Not an Exception, so that no reader can take it for a damaged file."""


@contextlib.contextmanager
def time_cap() -> Iterator[None]:
    """Stop after `SECONDS` of this process's own CPU time, on systems that can count it."""
    if not hasattr(signal, "setitimer"):
        yield
        return

    def stop(*_: object) -> None:
        raise OverTime

    previous = signal.signal(signal.SIGPROF, stop)
    signal.setitimer(signal.ITIMER_PROF, SECONDS)
    try:
        yield
    finally:
        signal.setitimer(signal.ITIMER_PROF, 0)
        signal.signal(signal.SIGPROF, previous)


@contextlib.contextmanager
def memory_cap() -> Iterator[None]:
    """Raise MemoryError beyond `BYTES` more than is in use now. Only Linux enforces this."""
    if sys.platform != "linux":
        yield
        return
    import resource

    in_use = int(Path("/proc/self/statm").read_text().split()[0]) * resource.getpagesize()
    soft, hard = resource.getrlimit(resource.RLIMIT_AS)
    if soft == resource.RLIM_INFINITY:
        resource.setrlimit(resource.RLIMIT_AS, (in_use + BYTES, hard))
    try:
        yield
    finally:
        resource.setrlimit(resource.RLIMIT_AS, (soft, hard))


def fuzz(reader: str, numbers: range) -> tuple[Counter[str], list[str]]:
    """How many inputs were read and refused, and a line for each that did anything else."""
    counts: Counter[str] = Counter()
    findings = []
    with tempfile.TemporaryDirectory() as folder, warnings.catch_warnings():
        warnings.simplefilter("ignore", hf.RangeWarning)
        warnings.simplefilter("error", RuntimeWarning)  # an overflow is a finding too
        for number in numbers:
            try:
                with time_cap(), memory_cap():
                    READERS[reader](random.Random(f"{reader} {number}"), Path(folder))
                counts["read"] += 1
            except hf.InputError:
                counts["refused"] += 1
            except (Exception, OverTime) as error:
                frames = traceback.extract_tb(error.__traceback__)
                ours = [it for it in frames if "hemflow" in Path(it.filename).parts] or frames
                place = f"{Path(ours[-1].filename).name}:{ours[-1].lineno}"
                findings.append(f"{reader} {number}: {error!r:.120} at {place}")
    return counts, findings


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__.partition("\n")[0])
    parser.add_argument("--reader", choices=READERS, action="append", help="by default, all")
    parser.add_argument("--count", type=int, default=2000, help="inputs for each reader")
    parser.add_argument("--first", type=int, default=0, help="the number of the first input")
    options = parser.parse_args()
    failed = False
    for reader in options.reader or READERS:
        counts, findings = fuzz(reader, range(options.first, options.first + options.count))
        print(
            f"{reader}: {counts['read']} read, {counts['refused']} refused, {len(findings)} other"
        )
        print(*findings, sep="\n", end="\n" * bool(findings), flush=True)
        failed |= bool(findings)
    return int(failed)


if __name__ == "__main__":
    sys.exit(main())
