"""What a message advises can be done on the command line."""

import ast
import re
from pathlib import Path

import pytest

import pyflow
from pyflow._cli.messages import in_terms_of_flags

from .runner import PIPES, error, output, result, run

PACKAGE = Path(pyflow.__file__).parent
ZONES = (
    "<NUMBER OF NODES> 3\n<FIRST THRU NODE> 3\n<NUMBER OF LINKS> 3\n<END OF METADATA>\n"
    "1 2 5 ;\n2 3 5 ;\n1 3 1 ;\n"
)


def messages_of(path):
    tree = ast.parse(path.read_text(encoding="utf-8"))
    docstrings = {id(node.value) for node in ast.walk(tree) if isinstance(node, ast.Expr)}
    texts = (n for n in ast.walk(tree) if isinstance(n, ast.Constant) and id(n) not in docstrings)
    return [node.value for node in texts if isinstance(node.value, str) and " " in node.value]


def test_every_flag_that_a_message_names_exists():
    helps = "".join(
        output(command, "--help") for command in ("flow", "cut", "mincost", "tree", "query")
    )
    folders = ["_cli", "_input/files", "_input/formats", "_input/tables"]
    paths = [path for folder in folders for path in (PACKAGE / folder).rglob("*.py")]
    said = [in_terms_of_flags(text) for path in paths for text in messages_of(path)]
    flags = {flag for text in said for flag in re.findall(r"(?<![\w-])--[a-z][a-z-]+", text)}
    assert {"--node-capacities", "--sheet"} <= flags
    assert {flag for flag in flags if not re.search(f"{flag}(?![a-z-])", helps)} <= {"--version"}
    left = {name for text in said for name in re.findall(r"(?:pass|with|in) (\w+)=", text)}
    assert all(f"--{name.replace('_', '-')}" in helps for name in left)


def test_zones_can_be_barred(tmp_path):
    (tmp_path / "zones").write_text("node,capacity\n2,0\n")
    words = "flow", "-", "-s", 1, "-t", 3
    before = run(*words, stdin=ZONES)
    assert "--node-capacities FILE" in before.err
    assert ": 6\n" in before.out
    assert ": 1\n" in run(*words, "--node-capacities", tmp_path / "zones", stdin=ZONES).out


@pytest.fixture
def limited(tmp_path):
    (tmp_path / "pipes.csv").write_text(PIPES)
    return "cut", tmp_path / "pipes.csv", "-s", "well", "-t", "town", "--node-capacities", "-"


def test_a_cut_lists_its_nodes(limited):
    cut = result(*limited, stdin="# limits\npump 0.5\n")
    assert (cut["value"], cut["nodes"]) == (2.5, ["pump"])
    table = "Limits\nremark;capacity;node;\nold;0.5;pump;\n"
    assert result(*limited, stdin=table) == cut
    assert "the capacity of pump" in output(*limited, stdin="pump\t1\n")


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("pump,1\npump,2\n", "line 2: node 'pump' is listed twice"),
        ("pump,1\npimp,2\n", "line 2: node 'pimp' is not"),
        ("pump,much\n", "line 1: 'much' is not a number"),
        ("pump,1,2\ntank,1\n", "line 1: found 3 cells"),
        ("node,demand\npump,1\n", "line 1: a column holds demands"),
        ("node,capacity\n", "no line with a node"),
        ("pump,-1\n", "node 'pump' has the negative"),
    ],
)
def test_bad_limits(limited, text, cause):
    assert cause in error(*limited, stdin=text)


def test_positions_by_the_column_that_has_the_nodes(tmp_path):
    (tmp_path / "points").write_text("code,name,lat,lon\na,Alder,1,2\nb,Birch,3,4\n")
    words = "--plot", tmp_path / "map.svg", "--positions", tmp_path / "points"
    assert "a to b: 3" in output("flow", "-", "-s", "a", "-t", "b", *words, stdin="a,b,3\n")
