"""Loads the plugin, and fails any test that leaves an error or a warning unread."""
import pytest
from paraview import simple
from vtkmodules.vtkCommonCore import vtkOutputWindow, vtkStringOutputWindow

from support import PLUGIN

simple.LoadPlugin(str(PLUGIN), ns=vars(simple))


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
