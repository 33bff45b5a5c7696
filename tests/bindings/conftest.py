"""Takes libsiac from the build, and fails any test that leaves a warning uncaught."""
import sys

from programs import MODULES

sys.path.insert(0, str(MODULES))


def pytest_configure(config):
    config.addinivalue_line("filterwarnings", "error")
