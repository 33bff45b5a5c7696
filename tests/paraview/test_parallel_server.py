"""A client connected, on this machine, to a pvserver of three ranks."""
import re
import subprocess
import threading

import pytest

from mpi_support import PREAMBLE, launch, stop
from parallel_cases import run_all
from parallel_checks import assert_same_field, assert_same_lines, assert_same_probe
from parallel_support import Run

COMPARISONS = {"thinner_than_the_halo": assert_same_field, "pvtu": assert_same_field,
               "elements_of_two_sizes": assert_same_field,
               "points_split_by_their_source": assert_same_probe,
               "seeds_from_the_widget": assert_same_lines}

CLIENT = """
from paraview import simple
assert simple.Connect("127.0.0.1", {port})
{preamble}
simple.LoadPlugin(str(PLUGIN), remote=False, ns=vars(simple))
from parallel_cases import run_all
from parallel_scenes import ERRORS
from parallel_support import Run
run = Run({folder!r}, 3)
run.save("bezier", ERRORS["bezier"][0](run))
run_all(run, {names!r})
simple.Disconnect()
"""


def wait_for_port(server):
    for line in server.stdout:
        if found := re.search(r"Accepting connection.*:(\d+)", line):
            return int(found[1])
    pytest.fail("pvserver did not start")


@pytest.fixture(scope="module")
def served(tmp_path_factory):
    run = Run(tmp_path_factory.mktemp("server"), 3)
    command = ["pvserver", "--server-port=0", "--disable-xdisplay-test"]
    with launch(command, run.folder, 3) as server:
        watchdog = threading.Timer(120, server.terminate)
        watchdog.start()
        try:
            script = run.folder / "client.py"
            script.write_text(CLIENT.format(port=wait_for_port(server), preamble=PREAMBLE,
                                            folder=str(run.folder), names=list(COMPARISONS)))
            client = subprocess.run(["pvpython", str(script)], text=True, timeout=300,
                                    stdout=subprocess.PIPE, stderr=subprocess.STDOUT)
        finally:
            watchdog.cancel()
            printed = stop(server)
    assert client.returncode == 0, client.stdout + printed
    run.printed = client.stdout
    return run


def test_the_client_is_told_of_another_ranks_error_once(served):
    assert served.printed.count("Bezier") == 1, served.printed
    assert served.parts("bezier") == [{}] * 3


@pytest.mark.parametrize("name", COMPARISONS)
def test_the_result_is_that_of_one_process(name, served, tmp_path):
    serial = Run(tmp_path, 1)
    run_all(serial, [name])
    COMPARISONS[name](served.parts(name), *serial.parts(name))
