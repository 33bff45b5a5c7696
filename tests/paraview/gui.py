"""Driving the real ParaView GUI on a virtual screen, with its own player of recorded events."""
import os
from xml.etree import ElementTree

from commands import attempt, on_a_screen
from support import PLUGIN

PANEL = "propertiesDock/propertiesPanel"
PROPERTIES = PANEL + ("/scrollArea/qt_scrollarea_viewport/scrollAreaWidgetContents"
                      "/PropertiesFrame/ProxyPanel")


class Gui:
    """Collects what a user would do; play() does it."""

    def __init__(self):
        self.events = ElementTree.Element("pqevents")
        self.has_shell = False

    def event(self, widget, command, arguments=""):
        path = os.path.normpath(f"pqClientMainWindow/{widget}")
        ElementTree.SubElement(self.events, "pqevent", object=path, command=command,
                               arguments=str(arguments))

    def check(self, widget, name, value):
        ElementTree.SubElement(self.events, "pqcheck", object=f"pqClientMainWindow/{widget}",
                               property=name, arguments=value)

    def menu(self, menu, entry):
        self.event("menubar", "activate", menu.split("/")[0])
        self.event(f"menubar/{menu}", "activate", entry)

    def open(self, path):
        self.menu("menu_File", "actionFileOpen")
        self.event("FileOpenDialog", "filesSelected", path)
        self.apply()

    def drag(self, start, end):
        for command, held, (x, y) in ("Press", 1, start), ("Move", 1, end), ("Release", 0, end):
            self.event("", "mouse" + command, f"1,{held},0,{x},{y}")
            self.event("", "pause", 100)

    def apply(self):
        self.event(PANEL + "/Accept", "activate")

    def python(self, line):
        if not self.has_shell:
            for _ in "shown", "hidden":
                self.menu("menu_View", "Python Shell")
            self.has_shell = True
        self.event("pythonShellDock/pythonShell/consoleWidget", "executeCommand", line)

    def play(self, folder, screen="1280x900", seconds=400, plugins=PLUGIN.parent):
        """Returns what ParaView printed. Fails if a widget is missing or a check does not hold."""
        script = folder / "events.xml"
        ElementTree.ElementTree(self.events).write(script)
        result = attempt(
            *on_a_screen(screen), "timeout", seconds, "paraview",
            "--disable-registry", f"--test-script={script}", "--exit", cwd=folder,
            PV_PLUGIN_PATH=plugins, XDG_CONFIG_HOME=folder, XDG_DATA_HOME=folder,
            XDG_RUNTIME_DIR=folder)
        shown = result.stdout + result.stderr
        assert result.returncode == 0 and "Success =  true" in shown, shown
        return shown
