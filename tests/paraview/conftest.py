"""Loads the plugin, and fails any test that leaves an error or a warning unread."""
import inspect

import pytest
from paraview import simple
from vtkmodules.vtkCommonCore import vtkOutputWindow, vtkStringOutputWindow

from commands import MODULES
from support import PLUGIN


def pytest_addoption(parser):
    parser.addoption("--python-plugin", action="store_true",
                     help="load SIACPython.py in place of the compiled plugin")


def pytest_configure(config):
    plugin = PLUGIN
    if config.getoption("--python-plugin"):
        plugin = MODULES / "SIACPython.py"
        inspect.getargspec = inspect.getfullargspec  # ParaView 5.11 calls what Python 3.11 removed
    simple.LoadPlugin(str(plugin), ns=vars(simple))


class Messages:
    """What VTK has shown since the last take()."""

    def __init__(self):
        self.window = None
        self.take()

    def take(self):
        text = self.window.GetOutput() if self.window else ""
        self.window = vtkStringOutputWindow()
        vtkOutputWindow.SetInstance(self.window)
        return text


@pytest.fixture(autouse=True)
def messages():
    shown = Messages()
    yield shown
    for source in reversed(list(simple.GetSources().values())):
        simple.Delete(source)
    assert shown.take() == ""
