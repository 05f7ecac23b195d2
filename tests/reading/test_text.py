import pytest

from hemflow._errors import InputError
from hemflow._reading.text import read_text, read_toml

CASE = '# a case\ndiameter = "510 µm"\ninlet = "25 °C"\n'
EXPECTED = {"diameter": "510 µm", "inlet": "25 °C"}


@pytest.fixture
def saved(tmp_path):
    def save(content):
        path = tmp_path / "case.toml"
        path.write_bytes(content.encode() if isinstance(content, str) else content)
        return path

    return save


@pytest.mark.parametrize("line_end", ["\n", "\r\n", "\r"])
def test_encodings(saved, line_end):
    unicode = ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32", "utf-32-be"]
    for encoding in [*unicode, "cp1252", "cp1251", "cp437", "cp850", "mac_roman"]:
        assert read_toml(saved(CASE.replace("\n", line_end).encode(encoding))) == EXPECTED, encoding


@pytest.mark.parametrize("encoding", ["cp932", "gbk", "cp949"])
def test_east_asian_code_pages(saved, encoding):
    found = read_toml(saved('d = "510 μm"\nt = "25 ℃"'.encode(encoding)))
    assert found == {"d": "510 μm", "t": "25 ℃"}


def test_one_windows_byte_in_utf8(saved):
    content = ("# Größe\n" + CASE).encode().replace("µ".encode(), b"\xb5")
    assert read_toml(saved(content)) == EXPECTED


def test_a_code_fence_is_forgiven(saved):
    assert read_toml(saved(f"```toml\n{CASE}```\n")) == EXPECTED


def test_a_word_processor_is_forgiven(saved):
    found = read_toml(saved("fluid\u00a0= “R134a”\nmodel = ‘separated’\nangle = −90"))
    assert found == {"fluid": "R134a", "model": "separated", "angle": -90}


@pytest.mark.parametrize("typed", [r"data\new.csv", r"data\\new.csv"])
def test_a_backslash_in_a_path_is_not_an_escape(saved, typed):
    assert read_toml(saved(f'table = "{typed}"')) == {"table": r"data\new.csv"}


@pytest.mark.parametrize(
    ("line", "hint"),
    [
        ("diameter = 510 um", 'diameter = "510 um"'),
        ("fluid = R134a", 'fluid = "R134a"'),
        ("quality = 0,5", "decimal point"),
        ("quality = .5", "both sides"),
        ('fluid = "R134a', "quote"),
        ("count = 2", "only once"),
        ("mass flux = 2", "mass_flux"),
        ("length: 2", "key = value"),
        ("length =", "Give length a value"),
        (r'table = "C:\Users\me"', "forward slashes"),
    ],
)
def test_bad_toml_names_the_line_and_the_fix(saved, line, hint):
    with pytest.raises(InputError, match=f"case.toml, line 2: .*{hint}"):
        read_toml(saved(f"count = 1\n{line}\n"))


@pytest.mark.parametrize(
    ("content", "message"),
    [
        (b"#" * 1_000_001, "limit of 1 MB"),
        (b"\x89PNG\r\n\x1a\n\0\0\0\rIHDR", "not plain text"),
        (CASE.encode("utf-16")[:-1], "damaged"),
        ("a = " + "[" * 5000, "nested"),
        ("a = 0x" + "f" * 9000, "too many digits"),
    ],
    ids=["large", "binary", "cut short", "deep", "huge"],
)
def test_unusable_files(saved, content, message):
    with pytest.raises(InputError, match=message):
        read_toml(saved(content))


@pytest.mark.parametrize("depth", [30, 2_000, 40_000])
@pytest.mark.parametrize("part", ["a", ' "a.b" ', "'a'"])
@pytest.mark.parametrize("form", ["{} = 1", "[{}]", "[[{}]]", "a = {{ {} = 1 }}"])
def test_a_deep_key_is_refused(saved, form, part, depth):
    with pytest.raises(InputError, match="nested more than 20 deep"):
        read_toml(saved(form.format(".".join([part] * depth))))


def test_depth_adds_up_over_tables_and_lists(saved):
    with pytest.raises(InputError, match="nested more than 20 deep"):
        read_toml(saved("a = " + "{ b.c.d = [" * 10 + "] }" * 10))


def test_dots_that_are_not_a_key_are_no_depth(saved):
    found = read_toml(saved(f"# {'.' * 80}\nsizes = [{'0.5,' * 100}]"))
    assert found == {"sizes": [0.5] * 100}


def test_unusable_paths(tmp_path):
    paths = {tmp_path: "folder", tmp_path / "no": "does not exist", "a\0": "cannot be", 3: "path"}
    for path, message in paths.items():
        with pytest.raises(InputError, match=message):
            read_text(path, "case file", 100)
