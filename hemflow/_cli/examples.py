"""The example case files. A wheel carries the checkout's `examples/` beside this module."""

from pathlib import Path

from hemflow._errors import InputError, nearest


def examples() -> dict[str, Path]:
    here = Path(__file__).parent
    found = sorted((here / "cases").glob("*.toml")) or sorted(
        (here.parents[1] / "examples").glob("*.toml")
    )
    return {path.stem: path for path in found}


def list_examples() -> None:
    for name, path in examples().items():
        print(f"{name:<24}{path.read_text(encoding='utf-8').partition(chr(10))[0].lstrip('# ')}")


def write_example(name: str, out: Path | None) -> None:
    known, stem = examples(), name.lower().removesuffix(".toml")
    matches = [stem] if stem in known else [it for it in known if it.startswith(stem)]
    if len(matches) != 1:
        raise InputError(f"There is no example {name!r}. {nearest(stem, known)}")
    file = out or Path(known[matches[0]].name)
    created = False
    try:
        with file.open("xb") as stream:
            created = True
            stream.write(known[matches[0]].read_bytes())
    except FileExistsError:
        raise InputError(
            f"{file} exists already, and is left as it is. Name another with --out."
        ) from None
    except OSError as error:
        if created:
            file.unlink()
        raise InputError(f"{file} cannot be written: {error.strerror}.") from None
    print(f"Wrote {file}")
