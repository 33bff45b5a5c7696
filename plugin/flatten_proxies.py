"""Joins the proxy files into one, with each base's properties copied into its proxies.

    flatten_proxies.py OUTPUT XML...

ParaView builds help pages from the XML as written, and would leave inherited properties out.
This also writes the hints that hide the properties that IdleOptions lists.
"""
import copy
import sys
from typing import Dict, List, Tuple
from xml.etree import ElementTree
from xml.etree.ElementTree import Element

Proxies = Dict[Tuple[str, str], Element]


def base_of(proxy: Element) -> Tuple[str, str]:
    return proxy.get("base_proxygroup", ""), proxy.get("base_proxyname", "")


def members(proxy: Element, proxies: Proxies) -> List[Element]:
    """In the panel's order: Input, its own, then its base's, unless it says base_first.

    What says panel_first follows Input.
    A PropertyGroup takes the place of its base's of the same name.
    """
    if "base_proxyname" not in proxy.attrib:
        return list(proxy)
    groups = {group.get("name"): group for group in proxy.iterfind("PropertyGroup[@name]")}
    inherited = [groups.get(member.get("name"), member)
                 for member in members(proxies[base_of(proxy)], proxies)
                 if member.tag not in ("Documentation", "Hints")]
    own = [member for member in proxy if member not in inherited]
    ordered = [*inherited, *own] if proxy.get("base_first") else [*own, *inherited]
    return sorted(ordered, key=lambda member: (member.get("name") != "Input",
                                               not member.get("panel_first")))


def hide_idle_options(proxy: Element) -> None:
    """Each is shown if it has a meaning for the input, or has been changed."""
    for index, option in enumerate(proxy.iterfind("*[@name='IdleOptions']/Hints/Option")):
        name = option.attrib["property"]
        for member in proxy.iterfind(f"*[@name='{name}']"):
            hints = member.find("Hints")
            if hints is None:
                hints = ElementTree.SubElement(member, "Hints")
            either = ElementTree.SubElement(
                ElementTree.SubElement(hints, "PropertyWidgetDecorator", type="CompositeDecorator"),
                "Expression", type="or")
            for test in (dict(property="IdleOptions", index=str(index), value="0"),
                         dict(property=name, value=member.get("default_values", "null"),
                              inverse="1")):
                ElementTree.SubElement(either, "PropertyWidgetDecorator", test,
                                       type="GenericDecorator", mode="visibility")


def flatten(paths: List[str]) -> Element:
    proxies = {(group.attrib["name"], proxy.attrib["name"]): proxy
               for path in paths for group in ElementTree.parse(path).getroot() for proxy in group}
    bases = set(map(base_of, proxies.values()))
    root = Element("ServerManagerConfiguration")
    for (group, name), proxy in proxies.items():
        if (group, name) not in bases or group in ("sources", "filters"):
            own = {key: text for key, text in proxy.attrib.items() if not key.startswith("base_")}
            holder = ElementTree.SubElement(root, "ProxyGroup", name=group)
            whole = ElementTree.SubElement(holder, proxy.tag, own)
            whole.extend(copy.deepcopy(members(proxy, proxies)))
            hide_idle_options(whole)
    return root


if __name__ == "__main__":
    ElementTree.ElementTree(flatten(sys.argv[2:])).write(sys.argv[1])
