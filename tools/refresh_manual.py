"""Run the README and the tutorials, and write what they print and draw back into them.

    python tools/refresh_manual.py [PAGE ...]

A page's blocks run in order, in an empty folder:

- a block with `title="NAME"` is saved as that file;
- in a `console` block, each line that starts with `$ hemflow` is followed by its output. If the
  block ends with `...`, only the first paragraphs of that are kept;
- a `python` block is followed by a `text` block with its output, if it has any;
- a figure saved as NAME.png replaces `docs/figures/tutorial-NAME.png`, if the page shows it.
"""

import contextlib
import io
import os
import re
import shlex
import shutil
import subprocess
import sys
import tempfile
import warnings
from pathlib import Path
from typing import Any

import hemflow as hf

ROOT = Path(__file__).resolve().parents[1]
PAGES = [ROOT / "README.md", *sorted((ROOT / "docs/tutorials").glob("*.md"))]
BLOCK = re.compile(
    r"^```(\w+)(?: title=\"(.+?)\")?\n(.*?)^```\n(\n```text\n.*?^```\n)?", re.S | re.M
)
MOST_LINES = 24


def first_paragraphs(text: str) -> str:
    kept, *others = text.rstrip().split("\n\n")
    for paragraph in others:
        if len(f"{kept}\n\n{paragraph}".splitlines()) > MOST_LINES:
            break
        kept += f"\n\n{paragraph}"
    return f"{kept}\n...\n"


def run_commands(session: str) -> str:
    shown = ""
    environment = os.environ | {"COLUMNS": "100", "PYTHONPATH": str(ROOT), "PYTHONUTF8": "1"}
    for command in re.findall(r"^\$ (hemflow .*)", session, re.M):
        arguments = [sys.executable, "-m", *shlex.split(command)]
        printed = subprocess.check_output(arguments, encoding="utf-8", env=environment)
        shown += f"$ {command}\n" + re.sub(r" +$", "", printed, flags=re.M)
    return first_paragraphs(shown) if session.endswith("...\n") else shown


def run_python(code: str, names: dict[str, Any]) -> str:
    with contextlib.redirect_stdout(io.StringIO()) as printed, warnings.catch_warnings():
        warnings.simplefilter("ignore", hf.RangeWarning)
        exec(code, names)
    return re.sub(r" +$", "", printed.getvalue(), flags=re.M)


def run_page(text: str) -> str:
    """The page with fresh output. Its files are written to the current folder."""
    names: dict[str, Any] = {}

    def refreshed(block: re.Match[str]) -> str:
        language, title, body, after = block.groups("")
        if title:
            Path(title).write_text(body, "utf-8")
        elif language == "console":
            return f"```console\n{run_commands(body)}```\n{after}"
        elif language == "python":
            printed = run_python(body, names)
            return f"```python\n{body}```\n" + (f"\n```text\n{printed}```\n" if printed else "")
        return block[0]

    return BLOCK.sub(refreshed, text)


def refresh(page: Path) -> None:
    with tempfile.TemporaryDirectory() as folder, contextlib.chdir(folder):
        text = run_page(page.read_text("utf-8"))
        for name in re.findall(r"figures/tutorial-([\w-]+\.png)", text):
            shutil.copyfile(name, ROOT / f"docs/figures/tutorial-{name}")
    page.write_text(text, "utf-8")


if __name__ == "__main__":
    os.environ["MPLBACKEND"] = "Agg"
    for chosen in [Path(name).resolve() for name in sys.argv[1:]] or PAGES:
        refresh(chosen)
        print(f"Refreshed {chosen.relative_to(ROOT)}")
