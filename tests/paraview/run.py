"""Runs pytest inside pvpython: pvpython run.py FILE [pytest's options]."""
import sys

import pytest

# pvpython sends print() to VTK's output window, which the tests listen to.
sys.stdout, sys.stderr = sys.__stdout__, sys.__stderr__
sys.exit(int(pytest.main(["-q", "-rs", "-p", "no:cacheprovider", *sys.argv[1:]])))
