"""Text and TOML files, however they were saved."""

import codecs
import os
import re
import tomllib
import unicodedata
from pathlib import Path
from typing import Any

from hemflow._errors import InputError, shown

MAX_CASE_BYTES = 1_000_000
_MAX_DEPTH = 20  # of the keys, tables and lists of a case file, which needs five

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),  # first, as it starts with the mark of UTF-16
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_CONTROL = re.compile("[\x00-\x08\x0e-\x1f]")
_STRAY_BYTE = re.compile("[\udc80-\udcff]")
# Windows first; then DOS, classic Mac, and the pages of Japan, China and Korea.
_CODE_PAGES = ("cp1252", "cp850", "mac_roman", "cp932", "gb18030", "cp949")
_UNIT_SIGNS = re.compile(
    r"(?<![^\W\d])(?:[µμ](?:m|Pa|[lL])\b|[°º] ?[CFK]\b|[℃℉])|(?<=m)[²³]|(?<=[ma2])·(?=[sK])"
)


def read_bytes(path: str | os.PathLike[str], what: str, max_bytes: int) -> bytes:
    """A file's content. `what` names the file in messages, as in "case file"."""
    if not isinstance(path, str | os.PathLike):
        raise InputError(f"Expected the path of a {what}, not {shown(path)}.")
    file = Path(os.path.expanduser(path))  # noqa: PTH111 (pathlib's raises for an unknown user)
    try:
        if file.is_dir():
            raise InputError(f"{file} is a folder. Give the path of the {what} itself.")
        with file.open("rb") as stream:
            data = stream.read(max_bytes + 1)
    except InputError:
        raise
    except FileNotFoundError:
        raise InputError(f"The {what} {file} does not exist. Check its name and folder.") from None
    except (OSError, ValueError) as error:
        reason = getattr(error, "strerror", None) or error
        raise InputError(f"The {what} {file} cannot be read: {reason}.") from None
    if len(data) > max_bytes:
        raise InputError(f"The {what} {file} is over the limit of {max_bytes / 1e6:g} MB.")
    return data


def _wide_encoding(data: bytes) -> str | None:
    """UTF-16 or UTF-32, known by its mark or else by where the zero bytes of ASCII fall."""
    for mark, encoding in _MARKS:
        if data.startswith(mark):
            return encoding
    head = data[:4096]
    zeros = tuple(head[i::4].count(0) > len(head) / 8 for i in range(4))
    layouts: dict[tuple[int, ...], str] = {
        (0, 1, 0, 1): "utf-16-le",
        (1, 0, 1, 0): "utf-16-be",
        (0, 1, 1, 1): "utf-32-le",
        (1, 1, 1, 0): "utf-32-be",
    }
    return layouts.get(zeros)


def _from_code_page(data: bytes) -> str:
    """Text in the page that makes the most unit signs of it.

    Digits and keys are ASCII in every page, so a wrong choice can only garble a comment or a
    name, or leave a unit that is then refused.
    """
    text = data.decode("utf-8", "surrogateescape")
    if 2 * len(_STRAY_BYTE.findall(text)) < len(re.findall("[^\0-\x7f]", text)):
        # UTF-8, with a few characters pasted in from elsewhere.
        return _STRAY_BYTE.sub(lambda m: bytes([ord(m[0]) & 255]).decode("cp1252", "replace"), text)
    sample = data[:65536]
    page = max(_CODE_PAGES, key=lambda p: len(_UNIT_SIGNS.findall(sample.decode(p, "replace"))))
    return data.decode(page, "replace")


def decode(data: bytes, name: str) -> str:
    """Bytes as text with plain line ends. `name` starts the message if they are not text."""
    wide = _wide_encoding(data)
    try:
        text = data.decode(wide or "utf-8")
    except UnicodeDecodeError:
        text = "\0" if wide else _from_code_page(data.removeprefix(codecs.BOM_UTF8))
    text = text.replace("\ufeff", "").rstrip("\x1a")  # DOS ends a file with Ctrl-Z
    if _CONTROL.search(text):
        raise InputError(f"{name} is not plain text, or is damaged. Save it as UTF-8 text.")
    text = text.replace("\r\r\n", "\n").replace("\r\n", "\n").replace("\r", "\n")
    if not text.isascii():
        # In pieces, since the time to order a run of accents grows as the square of its length.
        text = re.sub(".{1,500}", lambda piece: unicodedata.normalize("NFC", piece[0]), text)
    # UTF-8 that has once been opened as a Windows page and saved again.
    return re.sub("Â([µ°º²³·\u00a0])", r"\1", text)


def read_text(path: str | os.PathLike[str], what: str, max_bytes: int) -> str:
    """A text file in any usual encoding. `what` names it in messages, as in "case file"."""
    return decode(read_bytes(path, what, max_bytes), f"The {what} {path}")


_ASSIGNMENT = re.compile(r"(?P<key>\s*[\w.\- ]+?)\s*=\s*(?P<value>[^#]*?)\s*(?:#.*)?")
_WINDOWS_PATH = re.compile(r'(= *)"(?=[^"\n]*\\)([^"\'\n]*\.(?:csv|tsv|txt|xls[xm]))"', re.I)
_CURLY = re.compile("[“”„]([^\"“”„]*)[“”]|[‘’]([^'‘’]*)’")
_KEYBOARD = str.maketrans(dict.fromkeys("\u00a0\u2009\u202f\u3000", " ") | {"−": "-", "\u200b": ""})


def _retyped(line: str) -> str:
    """The line without what a word processor puts in place of quotes, spaces and signs."""
    if re.fullmatch(r"```\w*\s*", line):  # copied from a page along with the text
        return ""
    return _CURLY.sub(lambda match: f'"{match[1] or match[2] or ""}"', line.translate(_KEYBOARD))


def _hint(line: str, reason: str) -> str:
    if "overwrite" in reason or "twice" in reason:
        return "A key or a [section] may appear only once."
    if "\\" in line:
        return "Write a path with forward slashes, or in 'single quotes'."
    if line.count('"') % 2:
        return 'Text needs a straight quote (") at each end.'
    match = _ASSIGNMENT.fullmatch(line[:200])
    if not match:
        return "Each line is a [section], a key = value, or a comment that starts with #."
    key, value = match["key"].strip(), match["value"]
    if " " in key:
        return f"A key has no spaces: write {'_'.join(key.split())}."
    if not value:
        return f"Give {key} a value, or remove the line."
    if re.fullmatch(r"[-+]?[\d.]*,[\d.,]+(?:[eE][-+]?\d+)?", value):
        return "A bare number takes a decimal point, and no commas."
    if re.fullmatch(r"[-+]?[\d.]+(?:[eE][-+]?\d+)?", value):
        return "A bare number has digits on both sides of its point, and no extra leading zero."
    if value[0] in "[{\"'":
        return "Check its quotes, brackets and commas; a quantity with a unit needs quotes."
    return f'A name, or a quantity with a unit, needs quotes: {key} = "{value}".'


_KEY_PART = r"""[ \t]*(?:[\w-]+|"(?:[^"\\\n]|\\.)*"|'[^'\n]*')[ \t]*"""
_DEEP_KEY = re.compile(rf"(?:\.{_KEY_PART}){{{_MAX_DEPTH}}}")


def parse_toml(text: str) -> dict[str, Any]:
    """As `tomllib.loads`, with a RecursionError for anything nested too deeply for a case."""
    # The parser's memory grows as the square of a dotted key's length, so that is checked first.
    if _DEEP_KEY.search(text):
        raise RecursionError
    content = tomllib.loads(text)
    level: list[Any] = [content]
    for _ in range(_MAX_DEPTH):
        items = [it for each in level for it in (each.values() if isinstance(each, dict) else each)]
        # Python declines even to print a whole number of thousands of digits.
        if any(isinstance(it, int) and it.bit_length() > 1024 for it in items):
            raise ValueError("a number has too many digits")
        level = [it for it in items if isinstance(it, dict | list)]
    if level:
        raise RecursionError
    return content


def read_toml(path: str | os.PathLike[str]) -> dict[str, Any]:
    """A case file as nested dicts."""
    text = read_text(path, "case file", MAX_CASE_BYTES)
    # In "data\new.csv" TOML would take \n for a line break, and report nothing.
    text = _WINDOWS_PATH.sub(lambda m: m[0] if "\\\\" in m[2][1:] else f"{m[1]}'{m[2]}'", text)
    try:
        try:
            return parse_toml(text)
        except tomllib.TOMLDecodeError:
            text = "\n".join(map(_retyped, text.split("\n")))
            return parse_toml(text)
    except tomllib.TOMLDecodeError as error:
        reason, _, place = str(error).partition(" (at ")
        lines = text.rstrip().split("\n")
        found = re.match(r"line (\d+)", place)
        number = min(int(found[1]), len(lines)) if found else len(lines)
        line = lines[number - 1].strip()
        raise InputError(
            f"{path}, line {number}: {shown(line)} is not valid TOML ({reason}). "
            + _hint(line, reason)
        ) from None
    except RecursionError:
        raise InputError(
            f"{path} has keys, tables or lists nested more than {_MAX_DEPTH} deep. A case needs "
            "only a [section] and its keys."
        ) from None
    except ValueError:
        raise InputError(f"{path} holds a number with too many digits. Shorten it.") from None
