"""The report: what it holds, and how it looks in a real browser."""

import base64
import html
import os
import re
import shutil
import tomllib

import pytest
from cases import ROOT, compiled, example
from selenium import webdriver

import hemflow as hf
from hemflow._cli import main

TITLE = "<script>alert(1)</script> & loop"
SECTIONS = ["verdict", "inputs", "results", "limits", "spread", "warnings", "sources", "repeat"]
pytestmark = compiled


@pytest.fixture(scope="module")
def line_report(tmp_path_factory):
    path = tmp_path_factory.mktemp("report") / "line.html"
    hf.report(example("co2-line"), path, title=TITLE)
    return path


@pytest.fixture(scope="module")
def browser(tmp_path_factory):
    chromium, driver = shutil.which("chromium"), shutil.which("chromedriver")
    if not (chromium and driver):
        pytest.skip("needs chromium and chromedriver on the PATH")
    options = webdriver.ChromeOptions()
    options.binary_location = chromium
    flags = "headless disable-gpu disable-quic no-first-run disable-background-networking"
    flags += " disable-component-update disable-sync disable-dev-shm-usage"
    flags += " no-sandbox" * (hasattr(os, "geteuid") and os.geteuid() == 0)
    for flag in (*flags.split(), f"user-data-dir={tmp_path_factory.mktemp('profile')}"):
        options.add_argument(f"--{flag}")
    with webdriver.Chrome(options, webdriver.ChromeService(driver)) as opened:
        yield opened


@pytest.mark.parametrize(("width", "media"), [(1400, "screen"), (360, "screen"), (680, "print")])
def test_it_fits_a_browser_wide_and_narrow_and_in_print(browser, line_report, width, media):
    size = {"width": width, "height": 900, "deviceScaleFactor": 1, "mobile": False}
    browser.execute_cdp_cmd("Emulation.setDeviceMetricsOverride", size)
    browser.execute_cdp_cmd("Emulation.setEmulatedMedia", {"media": media})
    browser.get(line_report.as_uri())

    def each(selector, what):
        found = f"document.querySelectorAll('{selector}')"
        return browser.execute_script(f"return [...{found}].map(it => {what})")

    assert each("h1", "it.textContent") == [TITLE] and not each("script", "1")
    assert each("section", "it.id") == SECTIONS
    assert each("#verdict h2", "it.textContent") == ["Safe: within every limit checked."]
    assert each("img", "it.complete && it.naturalWidth > 300") == [True] * 4
    assert each("html", "it.scrollWidth <= it.clientWidth") == [True]
    assert browser.execute_script("return performance.getEntriesByType('resource').length") == 0
    if media == "print":
        assert not any(each("figure, .scrolls", "it.scrollWidth > it.clientWidth"))
        assert base64.b64decode(browser.print_page()).startswith(b"%PDF")


def test_it_refers_to_nothing_outside_and_holds_its_case(line_report):
    page = line_report.read_text("utf-8")
    assert all(it.startswith("data:") for it in re.findall(r'(?:src|href)="([^"]*)', page))
    assert "url(" not in page and "@import" not in page
    case = html.unescape(re.search('<pre id="case">(.*)</pre>', page, re.S)[1])
    assert hf.Case(**tomllib.loads(case)) == example("co2-line")
    assert "Katto" in page and f"hemflow {hf.__version__}" in page and "friction=" in page


@pytest.mark.parametrize(
    ("name", "changes", "words"),
    [
        ("choking", {}, "this flow cannot pass"),
        ("choking", {"flow.mass_flux": None}, "this is its critical flow"),
        ("capillary", {"flow.outlet_pressure": 9e5}, "No steady flow"),
        ("water-rig", {"model.friction": lambda state: 1e4}, "no case file can hold it"),
        ("processor", {}, "Maps of the plate"),
    ],
)
def test_every_kind_of_case_is_reported(name, changes, words, tmp_path):
    hf.report(example(name).replace(changes), tmp_path / "a.html", spread=False)
    assert words in (tmp_path / "a.html").read_text("utf-8")


def test_the_command_writes_beside_the_user_and_refuses_other_names(tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)
    case = str(ROOT / "examples/water-rig.toml")
    assert main(["report", case, "--no-spread", "--set", "heat.power=123 W"]) == 0
    assert "123 W" in (tmp_path / "water-rig.html").read_text("utf-8")
    assert main(["report", case, "--out", "a.pdf"]) == 2
    assert "must end in .html" in capsys.readouterr().err
