"""networkx's own flow and connectivity tests, with pyflow as the backend."""

import json
import os
import re
import subprocess
import sys
from pathlib import Path

import networkx as nx
import pytest


@pytest.mark.slow
@pytest.mark.every_python
def test_networkx_passes_its_own_tests_on_pyflow(tmp_path):
    package = Path(nx.__file__).parent
    counts_file = tmp_path / "counts.json"
    # The checkout goes last on the path, so that an installed pyflow is the one tested.
    program = (
        f"import sys, pytest; sys.path.append({str(Path(__file__).parents[2])!r}); "
        "sys.exit(pytest.main())"
    )
    (tmp_path / "pytest.ini").write_text("[pytest]\n")
    run = subprocess.run(
        [
            *(sys.executable, "-c", program, "-q", "-c", "pytest.ini", f"--confcutdir={package}"),
            *("-p", "tests.drop_ins.networkx_plugin"),
            *(str(package / "algorithms" / name / "tests") for name in ("flow", "connectivity")),
        ],
        cwd=tmp_path,
        env=os.environ
        | {
            "NETWORKX_TEST_BACKEND": "pyflow",
            "NETWORKX_FALLBACK_TO_NX": "True",  # For the functions that pyflow does not have.
            "PYFLOW_CALL_COUNTS": str(counts_file),
        },
        capture_output=True,
        text=True,
    )
    assert run.returncode == 0, run.stdout[-5000:] + run.stderr
    assert int(re.findall(r"(\d+) passed", run.stdout)[-1]) > 200
    assert "xfailed" not in run.stdout
    counts = json.loads(counts_file.read_text())
    assert counts.keys() == nx.utils.backends.backend_info["pyflow"]["functions"].keys()
    assert min(counts.values()) >= 3
    print(run.stdout.splitlines()[-1], counts)
