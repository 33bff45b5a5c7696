"""What was released keeps working: the interface only grows, and its reference is complete."""
import re
import shutil
from xml.etree import ElementTree

import pytest
from paraview import make_name_valid

import interface
import layout
import reference
from support import BUILD, ROOT

RELEASED = ROOT / "tests/compatibility/include-0.1"
PROXIES = [proxy for group in ElementTree.parse(BUILD / "plugin/SIACProxies.xml").getroot()
           for proxy in group]
# Auto replaced Stable as the default wall. State files and compiled programs hold their own values.
# A higher limit takes nothing from a program that keeps to the lower one.
FORMER_DEFAULTS = {"default siac_plan_options.boundary = 0", "constant SIAC_MAX_DEGREE = 12", *(
    f"property SIAC{name}.Boundary IntVectorProperty = 0"
    for name in ("Filter", "Probe", "StreamTracer", "StreamTracerWithCustomSeeds"))}


def test_nothing_was_removed_or_changed():
    lost = interface.listed() - interface.current()
    assert sorted(lost - FORMER_DEFAULTS) == [], "users depend on these"


def test_every_addition_is_listed():
    assert sorted(interface.current() - interface.listed()) == [], "run tools/regenerate"


@pytest.fixture(scope="module")
def compiled():
    return layout.facts(interface.INCLUDE)


def test_constants_layouts_and_defaults_stand(compiled):
    facts, former = compiled
    lost = interface.listed(interface.LAYOUT, *interface.RELEASED_LAYOUTS) - facts - former
    assert sorted(lost - FORMER_DEFAULTS) == [], "compiled into users"
    assert sorted(facts - interface.listed(interface.LAYOUT)) == [], "run tools/regenerate"


def test_the_kept_lists_are_those_of_the_kept_headers():
    headers = interface.KEPT / "include-0.1.1"
    assert layout.facts(headers)[0] == interface.listed(interface.KEPT / "layout-0.1.1.txt")
    assert set(interface.c_facts(headers)) <= interface.listed(*interface.RELEASED)


def test_every_defaults_function_has_an_exported_twin(compiled):
    defaults = {fact for fact in compiled[0] if fact.startswith("default ")}
    assert defaults and layout.twins_facts(interface.INCLUDE) == defaults


def edited(folder, edit):
    shutil.copytree(RELEASED, folder, dirs_exist_ok=True)
    for path in folder.glob("siac/*.h"):
        path.write_text(edit(path.read_text()))
    return folder


def test_the_layout_list_notices_all_but_growth(tmp_path):
    def edit(text):
        for old, new in [
            ("SIAC_MAX_COMPONENTS 16", "SIAC_MAX_COMPONENTS 17"),
            ("options.tolerance = 1e-8", "options.tolerance = 1e-9"),
            ("  int periodic[3];\n} siac_fe_mesh", "  int periodic[3]; int more;\n} siac_fe_mesh"),
            ("} siac_grid;", "double more; } siac_grid;"),
            ("} siac_plan_options;", "double allowed; } siac_plan_options;"),
            ("  int pad_vectors;", "  short pad_vectors;"),
        ]:
            text = text.replace(old, new)
        return text

    released = layout.facts(RELEASED)[0]
    assert released <= interface.listed(interface.LAYOUT)
    facts, former = layout.facts(edited(tmp_path, edit))
    assert sorted(fact.split(" =")[0] for fact in released - facts - former) == [
        "constant SIAC_MAX_COMPONENTS", "default siac_streamline_options.tolerance",
        "offset of siac_outputs.pad_vectors", "size of siac_fe_mesh", "size of siac_grid"]


def test_comments_are_no_part_of_the_interface(tmp_path):
    def edit(text):
        return re.sub(r"[,;]|\)(?=;)", r"/* a; b) */\n\g<0>// {c,\n", layout.declarations(text))

    def facts(include):
        return set(interface.c_facts(include))

    assert facts(edited(tmp_path, edit)) == facts(RELEASED) <= interface.listed()


def test_the_reference_page_is_current():
    assert reference.PAGE.read_text(encoding="utf-8") == reference.page(), "run tools/regenerate"


@pytest.mark.parametrize("proxy", PROXIES, ids=lambda proxy: proxy.get("name"))
def test_everything_is_documented_and_keeps_its_name_in_python(proxy):
    for each in [proxy] + [member for member in proxy if member.tag.endswith("Property")]:
        assert each.findtext("Documentation", "").strip(), each.get("name")
        assert make_name_valid(each.get("label", each.get("name"))) == each.get("name")
