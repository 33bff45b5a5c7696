"""The C example whose ranks communicate through plain MPI calls."""
import pytest

from programs import BUILD, attempt

SLABS = BUILD / "tests/bindings/slabs"


def mpirun(*words):
    return attempt("mpirun", "--oversubscribe", "--allow-run-as-root", "--timeout", 120, *words)


def test_three_ranks_give_the_error_of_one():
    one, three = (float(mpirun("-n", ranks, SLABS).stdout.split()[-1]) for ranks in (1, 3))
    assert 0 < one < 1e-4 and three == pytest.approx(one, rel=1e-9)


def test_the_first_rank_reports_the_failure_of_the_last():
    # Debian 13's mpirun crashes if it is given a command for each rank.
    choice = 'if [ "$OMPI_COMM_WORLD_RANK" = 2 ]; then exec "$0" Chebyshev; else exec "$0"; fi'
    result = mpirun("-n", 3, "sh", "-c", choice, SLABS)
    assert result.returncode == 1 and result.stderr.count("Chebyshev") == 1
