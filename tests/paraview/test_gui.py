"""The real ParaView GUI, on a virtual screen."""
import os
import re
import shutil
from types import SimpleNamespace
from xml.etree import ElementTree

import pytest

from commands import run
from gui import PROPERTIES, Gui
from support import BUILD, DATA

PROXIES = {proxy.get("name"): (group.get("name"), proxy)
           for group in ElementTree.parse(BUILD / "plugin/SIACProxies.xml").getroot()
           for proxy in group}


def filter_a_sample_and_reload_the_state(gui, folder):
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
    gui.event("FileSaveServerStateDialog", "filesSelected", folder / "state.pvsm")
    gui.python("[Delete(source) for source in reversed(GetSources().values())]")
    gui.python("open('left', 'w').write(str(len(GetSources())))")
    gui.menu("menu_File", "actionFileLoadServerState")
    gui.event("FileLoadServerStateDialog", "filesSelected", folder / "state.pvsm")
    gui.event("../LoadStateOptionsDialog/widget/OKButton", "activate")
    gui.python("saved_session.check(); open('checked', 'w').close()")

    gui.python("SetActiveSource(FindSource('SIACFilter1'))")
    gui.event(PROPERTIES + "/Method/ComboBox", "activated", "Compact")
    gui.check(PROPERTIES + "/Boundary/ComboBox", "visible", "false")


def apply_each_filter_with_its_defaults(gui):
    def apply_and_check(proxy, name):
        gui.menu("menuFilters/SIAC", proxy)
        gui.apply()
        gui.python(f"first_pictures.check({name!r})")

    gui.python("import first_pictures; [Delete(each) for each in reversed(GetSources().values())]")
    gui.open(DATA / "modal/vortex-2d.vti")
    apply_and_check("SIACStreamTracer", "streamlines")
    gui.menu("menuSources/SIAC", "DGSolver")
    gui.apply()
    apply_and_check("SIACFilter", "scalar")
    apply_and_check("SIACPlotOverLine", "plot_over_line")
    gui.menu("menuSources/SIAC", "DGSolver")
    gui.event(PROPERTIES + "/Elements/LineEdit1", "set_string", 0)
    gui.apply()
    apply_and_check("SIACFilter", "one_dimension")
    gui.open(DATA / "dealii/lagrange-hex-q2.vtu")
    apply_and_check("SIACResampleToImage", "volume")
    gui.open(DATA / "dealii/patches-q2.vtu")
    apply_and_check("SIACInfo", "report")
    gui.menu("menuFilters/SIAC", "SIACProbe")
    gui.event("SelectInputDialog/buttonBox/1QPushButton0", "activate")
    gui.apply()


@pytest.fixture(scope="module")
def session(tmp_path_factory):
    """Starting the GUI is slow, so one session serves every test."""
    gui, folder = Gui(), tmp_path_factory.mktemp("gui")
    filter_a_sample_and_reload_the_state(gui, folder)
    apply_each_filter_with_its_defaults(gui)
    return SimpleNamespace(folder=folder, shown=gui.play(folder))


def test_a_sample_is_filtered_and_the_state_reloads(session):
    assert (session.folder / "left").read_text() == "0", session.shown
    assert (session.folder / "checked").exists(), session.shown
    # For a release to keep in tests/compatibility/.
    shutil.copy(session.folder / "state.pvsm", BUILD / "tests/state.pvsm")


@pytest.mark.parametrize("name", ["streamlines", "scalar", "plot_over_line", "one_dimension",
                                  "volume", "report"])
def test_the_first_picture(name, session):
    assert (session.folder / name).read_text() == "good"


def test_the_only_complaint_is_of_a_probe_without_a_destination(session):
    complaints = re.findall(r"(?:ERR|WARN)\|.*", session.shown)
    assert len(complaints) == 1 and "no Destination" in complaints[0], session.shown


@pytest.mark.parametrize("name", ["SIACStreamTracer", "SIACStreamTracerWithCustomSeeds"])
def test_a_tracers_panel_starts_with_its_vectors(name):
    assert [member.get("name") for member in PROXIES[name][1][:2]] == ["Input", "Vectors"]


def test_every_filter_and_source_is_in_the_siac_menu():
    for name, (_, proxy) in PROXIES.items():
        if proxy.find("Hints/ReaderFactory") is None:
            assert proxy.find("Hints/ShowInMenu").get("category") == "SIAC", name


def test_each_help_page_explains_inherited_properties_too():
    if "libQt6" in run("ldd", shutil.which("paraview")):
        pytest.skip("with Qt 6, ParaView 5 has no help pages")
    for name, (group, proxy) in PROXIES.items():
        page = (BUILD / f"plugin/paraview_help/{group}.{name}.html").read_text()
        words = "".join(re.sub("<.*?>", " ", page).split())
        for member in proxy.iterfind("*[Documentation]"):
            assert "".join(member.get("label", member.get("name")).split()) in words
        assert "<em>" not in page, f"asterisks in {name} became emphasis"
