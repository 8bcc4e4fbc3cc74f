import pytest

from capflp.files.positions import read_positions


@pytest.fixture
def read(tmp_path):
    """Save text or bytes as a file, and read it."""

    def run(content, **options):
        path = tmp_path / "agents.csv"
        path.write_bytes(content if isinstance(content, bytes) else content.encode())
        return read_positions(path, **options)

    return run
