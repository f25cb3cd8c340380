"""Replacing a file loses and shows nothing."""

import os
import subprocess
import sys

import pytest

from pyflow._base.atomic import atomic_write

on_posix = pytest.mark.skipif(sys.platform == "win32", reason="needs modes and descriptors")


@pytest.fixture
def file(tmp_path):
    (tmp_path / "file").write_text("earlier\n")
    return tmp_path / "file"


def write(path):
    with atomic_write(path) as stream:
        stream.write(b"later\n")


@on_posix
def test_the_draft_of_a_file_is_private(file):
    file.chmod(0o640)
    with atomic_write(file) as stream:
        assert os.fstat(stream.fileno()).st_mode & 0o777 == 0o600
    assert file.stat().st_mode & 0o777 == 0o640


def test_a_read_only_file_stays(file):
    file.chmod(0o444)
    with pytest.raises(PermissionError, match="read-only"):
        write(file)
    assert file.read_text() == "earlier\n"


def test_a_file_that_is_open_elsewhere(file, monkeypatch):
    def refuse(draft, target):
        raise PermissionError(13, "Access is denied", draft)

    monkeypatch.setattr(os, "replace", refuse)
    with pytest.raises(PermissionError, match="open in another program") as caught:
        write(file)
    assert (caught.value.filename, os.listdir(file.parent)) == (str(file), ["file"])


@on_posix
def test_a_descriptor_is_written_where_it_stands(file):
    with file.open("a") as stream:
        (link := file.parent / "link").symlink_to(f"/dev/fd/{stream.fileno()}")
        write(link)
    assert file.read_text() == "earlier\nlater\n"


@on_posix
def test_the_command_line_appends_to_a_log(file):
    words = [sys.executable, "-m", "pyflow", "tree", "-", "-o", "/dev/stdout"]
    with file.open("a") as stream:
        subprocess.run(words, input=b"a,b,3\n", stdout=stream, check=True)
    assert file.read_text().startswith("earlier\nCut tree of 2 nodes")
