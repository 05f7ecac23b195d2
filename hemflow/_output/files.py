"""Results as netCDF, CSV and JSON, and figures as images."""

import io
import json
import os
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any

import numpy as np
import xarray as xr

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


def save(result: xr.Dataset, path: str | os.PathLike[str]) -> None:
    """Write a result as .nc, .json or .csv. An older file is replaced only once that has worked.

    netCDF and JSON hold everything. CSV has a row for each point, and no attributes.
    """
    if not isinstance(result, xr.Dataset):
        raise InputError(f"Expected a result and then a path, not {shown(result)}.")
    file = destination(path, RESULT_SUFFIXES)
    with writing(file) as scratch:
        write_result(result, scratch, file.suffix)
