"""Any number of ranks gives the result of one process, from any kind of source."""
import pytest

from mpi_support import run_pvbatch
from parallel_cases import FIELDS, LINES, PROBES, UNSTRUCTURED, run_all
from parallel_checks import (assert_same_cells, assert_same_field, assert_same_lines,
                             assert_same_probe)
from parallel_support import Run


@pytest.fixture(scope="module")
def serial(tmp_path_factory):
    run = Run(tmp_path_factory.mktemp("serial"), 1)
    run_all(run)
    return run


@pytest.fixture(scope="module", params=[2, 3, 5])
def batch(request, tmp_path_factory):
    run = Run(tmp_path_factory.mktemp("batch"), request.param)
    run.printed = run_pvbatch(f"""
        from parallel_cases import run_all
        from parallel_support import Run
        run_all(Run({str(run.folder)!r}, {run.ranks}))
    """, run.folder, run.ranks)
    return run


def test_nothing_goes_wrong(batch):
    assert "ERR|" not in batch.printed and "WARN|" not in batch.printed, batch.printed


@pytest.mark.parametrize("name", FIELDS)
def test_the_field(name, batch, serial):
    assert_same_field(batch.parts(name), *serial.parts(name))


def test_data_from_one_rank_are_spread_evenly(batch):
    sizes = [len(part["u"]) for part in batch.parts("image_on_the_last_rank")]
    assert max(sizes) < 1.5 * min(sizes)


@pytest.mark.parametrize("name", UNSTRUCTURED)
def test_the_unstructured_field(name, batch, serial):
    assert_same_cells(batch.parts(name), *serial.parts(name))


def test_each_rank_keeps_its_own_triangles(batch):
    counts = [part["cell_count"] for part in batch.parts("triangles")]
    assert max(counts) - min(counts) <= 4


@pytest.mark.parametrize("name", PROBES)
def test_the_probe(name, batch, serial):
    assert_same_probe(batch.parts(name), *serial.parts(name))


@pytest.mark.parametrize("name", LINES)
def test_the_streamlines(name, batch, serial):
    assert_same_lines(batch.parts(name), *serial.parts(name))
