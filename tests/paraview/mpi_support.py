"""Running a script under MPI, in pvbatch."""
import os
import signal
import subprocess
import textwrap
from pathlib import Path

import pytest

PREAMBLE = f"""\
import sys
sys.path.insert(0, {str(Path(__file__).resolve().parent)!r})
from paraview import servermanager, simple
from support import PLUGIN
simple.LoadPlugin(str(PLUGIN), remote=True, ns=vars(simple))
"""


def launch(command, folder, ranks):
    """Starts a program under mpirun, with all that it prints on its stdout."""
    as_root = ["--allow-run-as-root"] if os.geteuid() == 0 else []
    # If this process has started MPI, its settings would make mpirun take itself for a rank.
    environment = {name: value for name, value in os.environ.items()
                   if not name.startswith(("OMPI_", "ORTE_", "PMIX_"))}
    return subprocess.Popen(["mpirun", "--oversubscribe", *as_root, "-n", str(ranks), *command],
                            cwd=folder, env=environment, text=True, stdin=subprocess.DEVNULL,
                            stdout=subprocess.PIPE, stderr=subprocess.STDOUT)


def run_pvbatch(script, folder, ranks=2, timeout=300, options=()):
    """Runs the script in the folder, with `simple`, `servermanager` and the plugin loaded.

    Returns what all ranks printed. Fails the test if the run fails or outlasts the timeout.
    """
    path = Path(folder) / "batch_script.py"
    path.write_text(PREAMBLE + textwrap.dedent(script))
    with launch(["pvbatch", *options, str(path)], folder, ranks) as run:
        try:
            printed, _ = run.communicate(timeout=timeout)
        except subprocess.TimeoutExpired:
            pytest.fail(f"pvbatch did not finish in {timeout} s:\n{stop(run)}")
    assert run.returncode == 0, printed
    return printed


def stop(run):
    """Ends mpirun and returns what was printed. Only SIGTERM lets it end its ranks too."""
    run.send_signal(signal.SIGTERM)
    try:
        return run.communicate(timeout=15)[0]
    except subprocess.TimeoutExpired:
        run.kill()
        return ""
