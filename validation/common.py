"""What the validation scripts share: their findings, and how those are printed and drawn."""

import argparse
import warnings
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

import hemflow as hf


@dataclass(frozen=True)
class Check:
    """One of our numbers against an outside one. `tolerance` is a fraction of `expected`."""

    what: str
    expected: float
    found: float
    tolerance: float

    @property
    def holds(self) -> bool:
        return bool(abs(self.found - self.expected) <= self.tolerance * abs(self.expected))


@dataclass(frozen=True)
class Trend:
    """Something that a paper's text states, and what we find."""

    what: str
    holds: bool
    found: str
    verb: str = "reproduced"


@dataclass
class Findings:
    """A section of the report."""

    title: str
    method: str
    checks: list[Check] = field(default_factory=list)
    trends: list[Trend] = field(default_factory=list)
    remarks: list[str] = field(default_factory=list)  # paragraphs or tables, in Markdown
    figures: dict[str, Any] = field(default_factory=dict)  # Matplotlib figures, by file stem

    @property
    def misses(self) -> set[str]:
        return {item.what for item in (*self.checks, *self.trends) if not item.holds}

    def markdown(self) -> str:
        parts = [f"## {self.title}", self.method]
        if self.checks:
            rows = [
                (
                    check.what,
                    f"{check.expected:.6g}",
                    f"{check.found:.6g}",
                    percent(check.found / check.expected - 1),
                    percent(check.tolerance).lstrip("+"),
                    "matches" if check.holds else "**does not match**",
                )
                for check in self.checks
            ]
            parts.append(table(("", "expected", "hemflow", "off by", "allowed", ""), rows))
        if self.trends:
            said = [
                (it.what, it.found, it.verb if it.holds else f"**not {it.verb}**")
                for it in self.trends
            ]
            parts.append(table(("stated", "hemflow", ""), said))
        parts += self.remarks
        if self.figures:
            links = (f"[{stem}](../figures/{stem}.png)" for stem in self.figures)
            parts.append("Figures: " + ", ".join(links) + ".")
        return "\n\n".join(parts) + "\n"

    def save_figures(self, folder: Path) -> None:
        """With a palette of 256 colours, which keeps the repository small."""
        import matplotlib.pyplot as plt
        from PIL import Image

        for stem, figure in self.figures.items():
            folder.mkdir(parents=True, exist_ok=True)
            path = folder / f"{stem}.png"
            figure.savefig(path, dpi=90)
            plt.close(figure)
            Image.open(path).convert("RGB").quantize(256).save(path, optimize=True)


def percent(fraction: float) -> str:
    if abs(fraction) < 1e-5:
        return f"{fraction:+.0e}" if fraction else "0"
    return f"{100 * fraction:+.3g} %" if abs(fraction) >= 0.1 else f"{100 * fraction:+.2g} %"


def table(header: Sequence[str], rows: Iterable[Sequence[object]]) -> str:
    lines = (header, ["---"] * len(header), *rows)
    return "\n".join("| " + " | ".join(map(str, line)) + " |" for line in lines)


def main(findings: Callable[[], Findings]) -> None:
    """Run one script by itself: print its section, and save its figures."""
    parser = argparse.ArgumentParser()
    parser.add_argument("figures", nargs="?", type=Path, default=Path("build/figures"))
    folder = parser.parse_args().figures
    warnings.simplefilter("ignore", hf.RangeWarning)
    found = findings()
    print(found.markdown())
    found.save_figures(folder)
    if found.figures:
        print(f"The figures are in {folder}.")
