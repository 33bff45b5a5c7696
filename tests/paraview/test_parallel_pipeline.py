"""Under MPI: messages come once, nothing hangs, and only what is asked for is computed."""
import os
import re

import numpy as np
import pytest
from paraview import simple

import parallel_cases
from mpi_support import run_pvbatch
from parallel_checks import (assert_parts_match, assert_parts_tile, assert_same_field,
                             assert_same_lines, assert_same_probe)
from parallel_scenes import ERRORS, SAVED, SLICES, WARNINGS, animate, give_data_to_rank_0_only
from parallel_support import Run

COMPARISONS = {"adaptive": assert_same_field, "points_split_by_their_source": assert_same_probe,
               "around_periodic_axes": assert_same_lines}


@pytest.fixture(scope="module")
def serial(tmp_path_factory):
    run = Run(tmp_path_factory.mktemp("serial"), 1)
    parallel_cases.run_all(run, [*SAVED, *COMPARISONS])
    animate(run)
    give_data_to_rank_0_only(run)
    return run


@pytest.fixture(scope="module")
def batch(tmp_path_factory):
    run = Run(tmp_path_factory.mktemp("batch"), 3)
    printed = run_pvbatch(f"""
        from parallel_scenes import run_all
        from parallel_support import Run
        run_all(Run({str(run.folder)!r}, 3))
    """, run.folder, 3)
    # ParaView itself remarks on pieces whose tuples differ.
    run.said = {scene.split()[0]: [line for line in scene.splitlines()
                                   if re.search(r"(ERR|WARN)\| (?!mismatching in number)", line)]
                for scene in printed.split("\nSCENE ")[1:]}
    return run


@pytest.mark.parametrize("name", ERRORS)
def test_an_error_anywhere_empties_every_rank_and_is_shown_once(name, batch):
    (message,) = batch.said[name]
    assert "ERR|" in message and ERRORS[name][1] in message
    assert batch.parts(name) == batch.parts(name + "_again") == [{}] * 3


@pytest.mark.parametrize("name", WARNINGS)
def test_a_warning_is_shown_once(name, batch):
    (message,) = batch.said[name]
    assert "WARN|" in message and WARNINGS[name][1] in message


@pytest.mark.parametrize("scene", ["update_a_piece_alone", "update_cells_alone"])
def test_a_rank_that_filters_its_piece_alone_warns(scene, batch):
    (message,) = batch.said[scene]
    assert "WARN|" in message and "only a piece" in message


def test_the_other_scenes_are_quiet(batch):
    loud = {*ERRORS, *WARNINGS, "update_a_piece_alone", "update_cells_alone"}
    others = [lines for name, lines in batch.said.items() if name not in loud]
    assert others == [[]] * 7


def test_an_abort_on_one_rank_ends_all_and_they_can_run_again(batch, serial):
    assert batch.parts("aborted") == [{}] * 3
    assert_same_field(batch.parts("after_abort"), *serial.parts("adaptive"))


@pytest.mark.parametrize("name", SLICES)
def test_only_the_extent_asked_for_is_computed(name, batch, serial):
    assert_parts_tile(batch.parts(name), SLICES[name])
    assert_parts_match(batch.parts(name), *serial.parts("adaptive"))


def test_one_rank_may_be_asked_for_more_than_the_others(batch, serial):
    assert [bool(part) for part in batch.parts("first_request")] == [True, False, False]
    assert [bool(part) for part in batch.parts("one_rank_asks_more")] == [True, False, True]
    assert_parts_match(batch.parts("one_rank_asks_more"), *serial.parts("adaptive"))


def test_ghosts_that_are_asked_for_are_right_and_marked(batch, serial):
    parts = batch.parts("ghosts")
    marks = [part.pop("cell vtkGhostType") for part in parts]
    assert all(mark.any() for mark in marks)
    assert sum((mark == 0).sum() for mark in marks) == 80 * 48
    assert_parts_match(parts, *serial.parts("adaptive"), ghosts=["vtkGhostType"])


@pytest.mark.parametrize("stage", ["before", "after"])
@pytest.mark.parametrize("name", COMPARISONS)
def test_rank_0_may_update_alone(name, stage, batch, serial):
    (whole,) = serial.parts(name)
    assert np.load(batch.folder / f"{name}_alone_{stage}.npy") == len(whole["w"])
    COMPARISONS[name](batch.parts(f"{name}_{stage}"), whole)


def test_sources_that_are_set_on_rank_0_only_give_the_serial_answer(batch, serial):
    for name, assert_same in [("made_field", assert_same_field), ("made_probe", assert_same_probe),
                              ("made_lines", assert_same_lines)]:
        assert_same(batch.parts(name), *serial.parts(name))
    np.testing.assert_array_equal(*(np.load(run.folder / "made_average.npy")
                                    for run in (batch, serial)))


def test_ranks_share_the_cores(batch):
    (threads,) = set(re.findall(r"SIAC takes (\d+) threads", (batch.folder / "log").read_text()))
    if os.environ.get("OMP_NUM_THREADS"):
        assert threads == "0"
    else:
        assert 1 <= int(threads) <= max(1, os.cpu_count() // 2)


@pytest.mark.parametrize("frame", range(3))
def test_each_time_step_is_filtered(frame, batch, serial):
    assert_same_field(batch.parts(f"frame_{frame}"), *serial.parts(f"frame_{frame}"))


@pytest.mark.parametrize("name", SAVED)
def test_a_saved_file_opens_whole(name, batch, serial):
    serial.save("opened", simple.OpenDataFile(str(batch.folder / f"{name}.{SAVED[name]}")))
    assert_same_field(serial.parts("opened"), *serial.parts(name))


def test_extract_subset_follows(batch, serial):
    assert_parts_tile(batch.parts("subset"), SLICES["across_ranks"])
    assert_parts_match(batch.parts("subset"), *serial.parts("adaptive"))


def test_modes_in_a_pvti(batch, serial):
    assert_same_field(batch.parts("from_pvti"), *serial.parts("frame_1"))
