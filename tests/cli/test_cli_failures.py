"""Errors, output files, and the command line as a process."""

import contextlib
import os
import re
import shlex
import subprocess
import sys
from pathlib import Path

import pytest

import pyflow
from pyflow._cli import commands
from pyflow._cli import output as _output
from pyflow._cli.messages import in_terms_of_flags

from .runner import PIPES, error, output, run

CUT = ("cut", "pipes.csv", "-s", "well", "-t", "town")
PROGRAM = (sys.executable, "-m", "pyflow")
posix_only = pytest.mark.skipif(os.name != "posix", reason="needs POSIX files and terminals")


@pytest.fixture(autouse=True)
def in_folder_with_pipes(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    monkeypatch.setenv("PYTHONPATH", str(Path(pyflow.__file__).parents[1]))
    Path("pipes.csv").write_text(PIPES)


@pytest.mark.parametrize(
    ("content", "advice"),
    [
        ("from,to,max load\n1,2,3\n", "--capacity 'max load'"),
        ("1 2 3 4\n", "--capacity 2"),
        ("1 2 3 4\n", "--no-capacity"),
        ("a;b;1,234\n", "--decimal ','"),
        ("from,to\nМосква,Тверь\n".encode("cp1251"), "--encoding cp1251"),  # noqa: RUF001
    ],
)
def test_the_advice_in_an_error_works(content, advice):
    message = error("info", "-", stdin=content)
    assert advice in message
    assert not re.search(r"\w=", message)
    assert output("info", "-", *shlex.split(advice), stdin=content)


@pytest.mark.parametrize(
    ("message", "expected"),
    [
        (
            "pass columns=(tail, head), or skip_lines= if",
            "pass --columns TAIL HEAD, or --skip-lines if",
        ),
        ("pass header=True or header=False", "pass --header or --no-header"),
        ("pass directed=True or directed=False", "pass --directed or --undirected"),
        (r"pass delimiter='\t' or delimiter=' '", "pass --delimiter tab or --delimiter ' '"),
        ("the banner's 'real', pass comments=''", "the banner's 'real', pass --comments ''"),
        ("pass capacity='2019'", "pass --capacity \"'2019'\""),
        ("pass capacity='-x'", "pass --capacity=-x"),
        ("skip_lines must not be negative", "--skip-lines must not be negative"),
        ("node 'a capacity=3' is odd", None),
        ("format=csv/capacity=3.txt, line 1", None),
        ("capacity=3.txt, line 1", None),
    ],
)
def test_options_become_flags(message, expected):
    assert in_terms_of_flags(message) == (expected or message)


@pytest.mark.parametrize(
    ("words", "status", "message"),
    [
        ("pipes.csv", 2, "one of flow, cut, mincost, tree, query, info"),
        ("cut", 2, "required: FILE"),
        ("info pipes.csv --json --csv", 2, "not allowed with"),
        ("info pipes.csv --js", 2, "unrecognized"),
        ("info absent.csv", 1, "absent.csv: No such file"),
        ("info pipes.csv --decimal x", 1, "--decimal must be"),
        ("tree pipes.csv --directed", 1, "pass --undirected"),
        ("tree pipes.csv --threads 0", 1, "--threads must be"),
        ("tree pipes.csv -o pipes.tree", 2, "--save writes a tree"),
        ("tree pipes.csv --save -", 2, "needs the name of a file"),
        ("tree pipes.csv --save a.csv -o ./a.csv", 2, "overwrite the file of --output"),
        ("tree pipes.csv --save t --plot t.bmp", 1, ".png, .svg or .pdf"),
        ("tree pipes.csv --save t -o absent/a.csv", 1, "absent/a.csv: No such file"),
        ("cut pipes.csv -s well -t well", 1, "both source and sink"),
        ("query pipes.csv a b", 1, "'pyflow tree FILE --save TREE' makes one"),
        ("query t", 2, "either pairs of nodes or --pairs"),
        ("query t a b c", 2, "'c' has no partner"),
        ("query - --pairs -", 2, "cannot both"),
    ],
)
def test_errors_are_one_line_and_leave_no_file(words, status, message):
    assert message in error(*words.split(), status=status)
    assert os.listdir() == ["pipes.csv"]


@pytest.mark.parametrize(
    ("failure", "status", "message"),
    [
        (MemoryError(), 1, "out of memory"),
        (KeyboardInterrupt(), 130, "interrupted"),
        (OSError(28, "No space left on device"), 1, "No space left"),
    ],
)
def test_a_failure_while_writing_keeps_the_old_file(monkeypatch, failure, status, message):
    def blocks(*_):
        yield "half"
        raise failure

    monkeypatch.setattr(_output, "_blocks", blocks)
    Path("cut.json").write_text("old")
    assert message in error(*CUT, "-o", "cut.json", status=status)
    assert Path("cut.json").read_text() == "old"
    assert sorted(os.listdir()) == ["cut.json", "pipes.csv"]


@pytest.mark.parametrize(
    ("name", "flags"), [("a.json", ["--json"]), ("a.CSV", ["--csv"]), ("a.txt", [])]
)
def test_the_name_sets_the_style(name, flags):
    assert output(*CUT, "-o", name) == ""
    assert Path(name).read_text() == output(*CUT, *flags, "-o", "-")


@posix_only
@pytest.mark.parametrize("flag", ["-o", "--save", "--plot"])
def test_the_input_is_never_overwritten(flag):
    os.symlink("pipes.csv", "soft.csv")
    os.link("pipes.csv", "hard.csv")
    for name in ("./pipes.csv", "soft.csv", "hard.csv"):
        assert "overwrite the input" in error("tree", "pipes.csv", flag, name, status=2)
    assert Path("pipes.csv").read_text() == PIPES


def test_redirected_input_is_never_overwritten():
    with open("pipes.csv") as source:
        ended = subprocess.run(
            [*PROGRAM, "tree", "-", "-o", "pipes.csv"], stdin=source, capture_output=True
        )
    assert ended.returncode == 2
    assert b"overwrite the input" in ended.stderr


@pytest.mark.parametrize(
    ("words", "name", "magic"),
    [
        (CUT, "a.png", b"\x89PNG"),
        (("flow", *CUT[1:]), "a.svg", b"<?xml"),
        (("tree", "pipes.csv"), "a.PDF", b"%PDF"),
    ],
)
def test_plot(words, name, magic):
    pytest.importorskip("matplotlib")
    assert output(*words, "--plot", name) == output(*words)
    assert Path(name).read_bytes().startswith(magic)


def test_letters_that_the_font_lacks_give_one_warning():
    pytest.importorskip("matplotlib")
    status, _, err = run("tree", "-", "--plot", "a.pdf", stdin="from,to\n\U00013000,\U00013001\n")
    assert (status, err.count("\n")) == (0, 1)
    assert err.startswith("pyflow: warning: a.pdf")


def test_a_missing_matplotlib_is_reported_before_the_work(monkeypatch):
    monkeypatch.setitem(sys.modules, "matplotlib.figure", None)
    monkeypatch.setattr(commands, "gomory_hu", None)
    assert "pip install matplotlib" in error("tree", "pipes.csv", "--plot", "a.png")


@posix_only
@pytest.mark.parametrize("n_edges", [1, 5000])
def test_quiet_on_a_closed_pipe(n_edges):
    Path("star.txt").write_text("".join(f"0 {leaf + 1}\n" for leaf in range(n_edges)))
    reader, writer = os.pipe()
    os.close(reader)
    with open(writer, "wb") as closed:
        ended = subprocess.run(
            [*PROGRAM, "tree", "star.txt", "--csv"], stdout=closed, stderr=subprocess.PIPE
        )
    assert (ended.returncode, ended.stderr) == (141, b"")


@posix_only
@pytest.mark.parametrize("has_tqdm", [True, False])
def test_a_bar_on_a_terminal(has_tqdm):
    import pty
    import termios

    pytest.importorskip("tqdm")
    hide = "" if has_tqdm else "sys.modules['tqdm'] = None; "
    script = f"import sys; {hide}from pyflow._cli import main; sys.exit(main())"
    screen, terminal = pty.openpty()
    termios.tcsetwinsize(terminal, (24, 80))
    shown = b""
    with subprocess.Popen(
        [sys.executable, "-c", script, "tree", "pipes.csv"], stdout=subprocess.PIPE, stderr=terminal
    ) as process:
        os.close(terminal)
        with contextlib.suppress(OSError):  # How Linux says that the other end is closed.
            while chunk := os.read(screen, 4096):
                shown += chunk
        os.close(screen)
        assert process.stdout.read().startswith(b"Cut tree of 4 nodes")
    assert process.returncode == 0
    assert b"100%" in shown if has_tqdm else shown == b""
