"""Results as netCDF, CSV and JSON, cases as TOML, and figures as images."""

import io
import json
import os
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any

import numpy as np
import xarray as xr

from hemflow._case import Case
from hemflow._disk import replacing, try_writing
from hemflow._errors import InputError, shown

RESULT_SUFFIXES = (".nc", ".csv", ".json")
PLOT_SUFFIXES = (".png", ".svg", ".pdf")
# The memory that it takes to write one point of a sweep, in bytes.
WRITING_BYTES = {".nc": 600, ".csv": 600, ".json": 3000}
# A spreadsheet takes a cell that starts with one of these for a formula.
_FORMULA_MARKS = ("=", "+", "-", "@", "\t", "\r")


def destination(path: str | os.PathLike[str], suffixes: tuple[str, ...]) -> Path:
    """A path that can be written, checked before any work is spent on it."""
    if not isinstance(path, str | os.PathLike) or "\0" in str(path):
        raise InputError(f"Expected the path of a file to write, not {shown(path)}.")
    file = Path(os.path.expanduser(path))  # noqa: PTH111 (Path's raises on an unknown ~user)
    if file.suffix.lower() not in suffixes:
        raise InputError(f"{file} cannot be written: its name must end in {' or '.join(suffixes)}.")
    with _explaining_failure(file):
        if not file.parent.is_dir():
            raise OSError(f"the folder {file.parent} does not exist")
        try_writing(file)
    return file


@contextmanager
def _explaining_failure(file: Path) -> Iterator[None]:
    try:
        yield
    except OSError as error:
        raise InputError(
            f"{file} cannot be written: {error.strerror or error}. Write it somewhere else."
        ) from None
    except MemoryError:
        raise InputError(
            f"{file} cannot be written: memory ran out. Write fewer points at a time."
        ) from None


@contextmanager
def writing(file: Path) -> Iterator[Path]:
    """Yield a scratch path that becomes `file`. A failure to write it is one plain error."""
    with _explaining_failure(file), replacing(file) as scratch:
        yield scratch


def _plain(values: np.ndarray) -> Any:
    """Nested lists, with None for NaN."""
    if values.dtype.kind == "f":
        return np.where(np.isfinite(values), values.astype(object), None).tolist()  # type: ignore[call-overload]
    return values.tolist()


def scalars_as_json(result: xr.Dataset) -> str:
    """Every result that is not a profile, flat, in SI. Along a dimension each is a list."""
    variables = {
        name: it for name, it in result.variables.items() if not {"x", "y", "z"} & {*it.dims}
    }
    return json.dumps({name: _plain(it.values) for name, it in variables.items()}, indent=1)


def _as_json(result: xr.Dataset) -> str:
    """The layout of `Dataset.to_dict`, so that `Dataset.from_dict` reads it."""
    whole = result.to_dict(data=False)
    for part in ("coords", "data_vars"):
        for name, entry in whole[part].items():
            whole[part][name] = {
                "dims": entry["dims"],
                "attrs": entry["attrs"],
                "data": _plain(result[name].values),
            }
    return json.dumps(whole)


def _write_csv(result: xr.Dataset, file: Path) -> None:
    """A row for each point. What is the same for many rows, such as a status, is repeated."""
    dims = next(([*result[it].dims] for it in ("status", "extrapolated") if it in result), [])
    dims += [it for it in ("channel", "z") if it in result.dims]
    rows = result.drop_dims([dim for dim in result.dims if dim not in dims])
    rows = rows[sorted(rows, key=lambda name: "z" not in rows[name].dims)]  # profiles come first
    frame = (
        rows.to_dataframe(dims).reset_index() if dims else rows.expand_dims("row").to_dataframe()
    )
    for name in frame:
        if result[name].dtype.kind in "UO":
            cells = frame[name].astype(str)
            frame[name] = cells.mask(cells.str.startswith(_FORMULA_MARKS), "'" + cells)
    units = {name: result[name].attrs.get("units", "1") for name in frame}
    frame.columns = [name if unit == "1" else f"{name} [{unit}]" for name, unit in units.items()]
    frame.to_csv(file, index=False)


def _as_netcdf(result: xr.Dataset) -> memoryview:
    """Built in memory, since HDF5 cannot close a file once a write to it has failed."""
    import h5netcdf

    buffer = io.BytesIO()
    with h5netcdf.File(buffer, "w") as netcdf:
        result.dump_to_store(xr.backends.H5NetCDFStore(netcdf, mode="w"))
    return buffer.getbuffer()


def write_figure(figure: Any, file: Path, suffix: str) -> None:
    """Drawn in memory first, so that a failed write cannot leave Matplotlib's file half closed."""
    buffer = io.BytesIO()
    figure.savefig(buffer, format=suffix.lower().removeprefix("."), dpi=200)
    file.write_bytes(buffer.getbuffer())


def write_result(result: xr.Dataset, file: Path, suffix: str) -> None:
    suffix = suffix.lower()
    if suffix == ".nc":
        file.write_bytes(_as_netcdf(result))
    elif suffix == ".csv":
        _write_csv(result, file)
    else:
        file.write_text(_as_json(result), encoding="utf-8")


def save(result: xr.Dataset | Case, path: str | os.PathLike[str]) -> None:
    """Write a result or a case. An older file is replaced only once the new one is whole.

    Parameters
    ----------
    result : xarray.Dataset or Case
        The result of any study, or a case.
    path : str or path
        For a result, a .nc or .json file holds everything, and a .csv file has a row for each
        point and no attributes. For a case it is a .toml file, which `load_case` reads back. That
        names any data sheet or power map, by a relative path if it lies in the same folder.

    Examples
    --------
    >>> import pathlib, tempfile
    >>> import hemflow as hf
    >>> tube = {"shape": "circular", "diameter": "2 mm", "length": "0.1 m"}
    >>> flow = {"mass_flux": 300, "inlet_pressure": "7 bar", "inlet_quality": 0.1}
    >>> case = hf.Case(fluid="R134a", model="separated", channel=tube, flow=flow)
    >>> folder = pathlib.Path(tempfile.mkdtemp())
    >>> hf.save(hf.solve(case), folder / "tube.nc")
    >>> hf.save(case, folder / "tube.toml")
    >>> hf.load_case(folder / "tube.toml") == case
    True
    """
    if isinstance(result, Case):
        from hemflow._case.writing import case_text

        file = destination(path, (".toml",))
        text = case_text(result, file.parent)
        with writing(file) as scratch:
            scratch.write_text(text, encoding="utf-8")
        return
    if not isinstance(result, xr.Dataset):
        raise InputError(f"Expected a result or a case, and then a path, not {shown(result)}.")
    file = destination(path, RESULT_SUFFIXES)
    with writing(file) as scratch:
        write_result(result, scratch, file.suffix)
