"""A quick slice of validation/fuzz.py."""

import fuzz
import pytest


@pytest.mark.parametrize(
    ("reader", "count"),
    [("quantity", 300), ("case_file", 150), ("text_table", 150), ("workbook", 40)],
)
def test_damaged_input_is_read_or_refused(reader, count):
    counts, findings = fuzz.fuzz(reader, range(count))
    assert findings == []
    assert min(counts["read"], counts["refused"]) > count / 20
