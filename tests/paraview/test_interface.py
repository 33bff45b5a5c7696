"""What was released keeps working: the interface only grows, and its reference is complete."""
from xml.etree import ElementTree

import pytest
from paraview import make_name_valid

import interface
import reference
from support import BUILD

PROXIES = [proxy for group in ElementTree.parse(BUILD / "plugin/SIACProxies.xml").getroot()
           for proxy in group]


def test_nothing_was_removed_or_changed():
    assert sorted(interface.listed() - interface.current()) == [], "users depend on these"


def test_every_addition_is_listed():
    assert sorted(interface.current() - interface.listed()) == [], "run tools/regenerate"


def test_the_reference_page_is_current():
    assert reference.PAGE.read_text(encoding="utf-8") == reference.page(), "run tools/regenerate"


@pytest.mark.parametrize("proxy", PROXIES, ids=lambda proxy: proxy.get("name"))
def test_everything_is_documented_and_keeps_its_name_in_python(proxy):
    for each in [proxy] + [member for member in proxy if member.tag.endswith("Property")]:
        assert each.findtext("Documentation", "").strip(), each.get("name")
        assert make_name_valid(each.get("label", each.get("name"))) == each.get("name")
