"""Finished chunks on disk, so that an interrupted sweep need not do them again."""

import hashlib
import os
import re
import zipfile
from contextlib import suppress
from pathlib import Path

import numpy as np

from hemflow._disk import replacing, try_writing
from hemflow._errors import InputError
from hemflow._studies.engine.chunk import Answers

_CHUNK_FILE = re.compile(r"hemflow-[0-9a-f]{16}-\d+-\d+\.npz")


def discard_chunks(folder: Path) -> None:
    """Delete the chunks in a folder, and then the folder unless it holds anything else."""
    with suppress(OSError):
        for path in list(folder.iterdir()):
            if _CHUNK_FILE.fullmatch(path.name):
                path.unlink()
        folder.rmdir()


class Checkpoint:
    """Files are named for the sweep that they belong to, so no other sweep can take them up."""

    def __init__(self, folder: str | os.PathLike[str], identity: str) -> None:
        self.folder = Path(folder).expanduser()
        self.prefix = hashlib.sha256(identity.encode()).hexdigest()[:16]
        try:
            self.folder.mkdir(parents=True, exist_ok=True)
            try_writing(self._path("0-0"))
        except OSError as error:
            raise self._unusable(error) from None

    def _unusable(self, error: OSError) -> InputError:
        return InputError(
            f"The sweep cannot keep its finished chunks in the folder {self.folder}: "
            f"{error.strerror or error}. Make room for it, or choose another place."
        )

    def _path(self, name: str) -> Path:
        return self.folder / f"hemflow-{self.prefix}-{name}.npz"

    def load(self, name: str) -> Answers | None:
        """None if the chunk is not there, or is damaged."""
        try:
            with self._path(name).open("rb") as file, np.load(file) as saved:
                return Answers(
                    saved["block"], [tuple(pair) for pair in saved["excursions"].tolist()]
                )
        except (OSError, ValueError, KeyError, EOFError, zipfile.BadZipFile):
            return None

    def save(self, name: str, answers: Answers) -> None:
        try:
            with replacing(self._path(name)) as scratch:
                np.savez(scratch, block=answers.block, excursions=np.array(answers.excursions, str))
        except OSError as error:
            raise self._unusable(error) from None
