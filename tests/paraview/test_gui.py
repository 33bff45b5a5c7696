"""The real ParaView GUI, on a virtual screen."""
import os
import re
import shutil
from xml.etree import ElementTree

from gui import PROPERTIES, Gui
from support import BUILD, DATA

PROXIES = {proxy.get("name"): (group.get("name"), proxy)
           for group in ElementTree.parse(BUILD / "plugin/SIACProxies.xml").getroot()
           for proxy in group}


def test_a_sample_is_filtered_and_the_state_reloads(tmp_path):
    gui = Gui()
    gui.open(DATA / "dealii/patches-q2.vtu")
    gui.menu("menuFilters/SIAC", "SIACFilter")
    gui.check(PROPERTIES + "/Boundary/ComboBox", "visible", "true")
    gui.event(PROPERTIES + "/Boundary/ComboBox", "activated", "Cell Average")
    gui.event(PROPERTIES + "/SamplesPerElement/LineEdit0", "set_string", 3)
    gui.event(PROPERTIES + "/KeepUnfiltered/CheckBox", "set_boolean", "true")
    gui.apply()
    gui.python(f"import sys; sys.path.append({os.path.dirname(__file__)!r})")
    gui.python("import saved_session; saved_session.add_the_other_proxies()")
    gui.apply()

    gui.menu("menu_File", "actionFileSaveServerState")
    gui.event("FileSaveServerStateDialog", "filesSelected", tmp_path / "state.pvsm")
    gui.python("[Delete(source) for source in reversed(GetSources().values())]")
    gui.python("open('left', 'w').write(str(len(GetSources())))")
    gui.menu("menu_File", "actionFileLoadServerState")
    gui.event("FileLoadServerStateDialog", "filesSelected", tmp_path / "state.pvsm")
    gui.event("../LoadStateOptionsDialog/widget/OKButton", "activate")
    gui.python("saved_session.check(); open('checked', 'w').close()")

    gui.python("SetActiveSource(FindSource('SIACFilter1'))")
    gui.event(PROPERTIES + "/Method/ComboBox", "activated", "Compact")
    gui.check(PROPERTIES + "/Boundary/ComboBox", "visible", "false")
    shown = gui.play(tmp_path)
    assert "ERR|" not in shown and "WARN|" not in shown, shown
    assert (tmp_path / "left").read_text() == "0" and (tmp_path / "checked").exists(), shown
    # For a release to keep in tests/compatibility/.
    shutil.copy(tmp_path / "state.pvsm", BUILD / "tests/state.pvsm")


def test_every_filter_and_source_is_in_the_siac_menu():
    for name, (_, proxy) in PROXIES.items():
        if proxy.find("Hints/ReaderFactory") is None:
            assert proxy.find("Hints/ShowInMenu").get("category") == "SIAC", name


def test_each_help_page_explains_inherited_properties_too():
    for name, (group, proxy) in PROXIES.items():
        page = (BUILD / f"plugin/paraview_help/{group}.{name}.html").read_text()
        words = "".join(re.sub("<.*?>", " ", page).split())
        for member in proxy.iterfind("*[Documentation]"):
            assert "".join(member.get("label", member.get("name")).split()) in words
        assert "<em>" not in page, f"asterisks in {name} became emphasis"
