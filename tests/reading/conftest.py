import pytest

from matchcheck.reading.formats import read_source
from matchcheck.reading.options import ReadOptions


@pytest.fixture(scope="session")
def read(tmp_path_factory):
    """Saves text or bytes under a name, and reads the file."""
    folder = tmp_path_factory.mktemp("inputs")

    def save_and_read(content, name="graph.txt", **options):
        path = folder / name
        path.write_bytes(content if isinstance(content, bytes) else content.encode())
        return read_source(path, ReadOptions(**options))

    return save_and_read


@pytest.fixture(scope="session")
def updates(read):
    """The updates of a file in words, such as "+a b 2.5" and "-a b"."""

    def in_words(content, name="graph.txt", **options):
        source = read(content, name, **options)
        return [
            f"{'-+'[operation]}{source.name(u)} {source.name(v)}"
            + (f" {weight}" if operation and source.weighted else "")
            for operation, u, v, weight in source
        ]

    return in_words
