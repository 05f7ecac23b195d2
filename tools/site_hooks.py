"""MkDocs hooks, so that the same pages read well in the repository and as a site."""

import re
from pathlib import Path

from mkdocs.config.defaults import MkDocsConfig
from mkdocs.structure.files import File, Files
from mkdocs.structure.pages import Page

import hemflow as hf

ROOT = Path(__file__).parents[1]
DOCS, EXAMPLES = ROOT / "docs", ROOT / "examples"
LINK = re.compile(r"\[([^\]]*)\]\(([^)#:]+)(#[^)]*)?\)")


def on_config(config: MkDocsConfig) -> None:
    """Put each page that the navigation does not list at the end of its section."""
    sections = {title: pages for entry in config.nav or () for title, pages in entry.items()}
    for path in sorted(DOCS.rglob("*.md")):
        page = path.relative_to(DOCS).as_posix()
        if not any(page in pages for pages in sections.values()):
            title = next((it for it in sections if page.startswith(it.lower())), "Guide")
            sections[title].append(page)


def on_files(files: Files, config: MkDocsConfig) -> Files:
    """Add the README as the home page, and a page that shows every example."""
    shown = [
        f"## {path.name}\n\n```{path.suffix[1:]}\n{path.read_text('utf-8')}```\n"
        for path in sorted(EXAMPLES.glob("*.*"))
    ]
    home = (ROOT / "README.md").read_text("utf-8")
    files.append(File.generated(config, "index.md", content=home))
    examples = "\n".join(["# Examples\n", *shown])
    files.append(File.generated(config, "examples/index.md", content=examples))
    return files


def on_page_markdown(markdown: str, page: Page, **_: object) -> str:
    """List the public names in the reference, and mend the links that leave `docs/`."""
    if page.file.src_uri == "api.md":
        markdown += _public_names()
    folder = ROOT if page.file.src_uri == "index.md" else (DOCS / page.file.src_uri).parent
    to_top = "../" * page.file.src_uri.count("/")

    def mended(link: re.Match[str]) -> str:
        words, target, anchor = link[1], (folder / link[2]).resolve(), link[3] or ""
        if not target.exists():
            return link[0]  # MkDocs reports it
        if target.is_relative_to(DOCS):
            return f"[{words}]({to_top}{target.relative_to(DOCS).as_posix()}{anchor})"
        if target == ROOT / "README.md":
            return f"[{words}]({to_top}index.md{anchor})"
        if target.is_relative_to(EXAMPLES):
            anchor = "#" + target.name.replace(".", "") if target.is_file() else ""
            return f"[{words}]({to_top}examples/index.md{anchor})"
        return words  # the site does not hold the source

    return LINK.sub(mended, markdown)


def _public_names() -> str:
    names = [name for name in hf.__all__ if callable(getattr(hf, name))]
    classes = [name for name in names if name[0].isupper()]
    # A case takes these as dicts only, but their keys are public.
    unnamed = ["_case.sections.FluidSection", "_case.parts.Part"]
    unnamed += [f"_case.chip.{name}" for name in ("Chip", "Die", "Spot", "Layer")]
    groups = {
        "Functions": [name for name in names if name not in classes],
        "Classes": classes + unnamed,
        "Plots, in `hf.plot`": [f"plot.{name}" for name in hf.plot.__all__],
    }
    return "".join(
        f"\n\n## {title}\n" + "".join(f"\n::: hemflow.{name}\n" for name in members)
        for title, members in groups.items()
    )
