import pytest

from hemflow._plate.one_thread import one_thread


@pytest.fixture(autouse=True)
def _on_one_thread():
    """As the studies do. On a busy machine, threaded products take a hundred times as long."""
    with one_thread():
        yield
