"""The examples and the manual's code run, and its links lead somewhere."""

import re
import runpy
import tomllib

import pytest
from cases import ROOT, compiled

import hemflow as hf
from hemflow._compiled import store

pytestmark = compiled
PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").rglob("*.md"))]
# The README and the tutorials are run whole, since each block builds on those before it.
REFRESH = runpy.run_path(str(ROOT / "tools/refresh_manual.py"))


def blocks(language):
    return [
        pytest.param(code, id=f"{page.stem}-{index}")
        for page in PAGES
        if page not in REFRESH["PAGES"]
        for index, code in enumerate(
            re.findall(f"```{language}\n(.*?)```", page.read_text("utf-8"), re.S)
        )
    ]


@pytest.fixture
def elsewhere(tmp_path, monkeypatch):
    for name in ("examples", "validation"):
        (tmp_path / name).symlink_to(ROOT / name)
    (tmp_path / "datasheet-fluid.csv").symlink_to(ROOT / "examples/datasheet-fluid.csv")
    monkeypatch.chdir(tmp_path)
    store.kernel()
    return tmp_path


@pytest.mark.parametrize("script", sorted((ROOT / "examples").glob("*.py")), ids=lambda it: it.stem)
def test_an_example_prints_and_plots(script, elsewhere, capsys):
    runpy.run_path(str(script), run_name="__main__")
    printed = capsys.readouterr().out
    assert printed and not re.search(r"\bnan\b", printed, re.I)
    assert list(elsewhere.glob("*.png"))


@pytest.mark.parametrize("code", blocks("python"))
def test_the_manuals_python_runs(code, elsewhere, capsys):
    exec(code, {})
    printed = capsys.readouterr().out
    assert printed and not re.search(r"\bnan\b", printed)


@pytest.mark.parametrize("page", REFRESH["PAGES"], ids=lambda it: it.stem)
def test_a_tutorial_runs_in_an_empty_folder(page, tmp_path, monkeypatch):
    store.kernel()
    monkeypatch.chdir(tmp_path)
    text = REFRESH["run_page"](page.read_text("utf-8"))
    printed = "".join(re.findall("```(?:text|console)\n(.*?)```", text, re.S))
    assert printed and not re.search(r"\bnan\b", printed, re.I)
    for figure in re.findall(r"figures/tutorial-(.+?\.png)", text):
        assert (tmp_path / figure).exists()


@pytest.mark.parametrize("text", blocks("toml"))
def test_the_manuals_sections_are_valid(text, elsewhere):
    sections = hf.load_case("examples/cold-plate.toml").to_dict() | tomllib.loads(text)
    del sections["heat"]
    sections["model"] = sections["model"] if "[fluid]" not in text else "homogeneous"
    assert hf.solve(hf.Case(**sections)).status == "ok"


@pytest.mark.parametrize("page", PAGES, ids=lambda it: it.stem)
def test_links_lead_somewhere(page):
    for target, _, anchor in re.findall(r"\]\(([^)#]*)(#([^)]*))?\)", page.read_text("utf-8")):
        linked = page.parent / target if target else page
        assert linked.exists(), target
        if anchor:
            titles = re.findall("^#+ (.*)", linked.read_text("utf-8"), re.M)
            assert anchor in [re.sub(r"[^\w-]", "", it.lower().replace(" ", "-")) for it in titles]
