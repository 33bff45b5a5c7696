"""Joins the proxy files into one, with each base's properties copied into its proxies.

    flatten_proxies.py OUTPUT XML...

ParaView builds help pages from the XML as written, and would leave inherited properties out.
"""
import sys
from typing import Dict, List, Tuple
from xml.etree import ElementTree
from xml.etree.ElementTree import Element

Proxies = Dict[Tuple[str, str], Element]


def base_of(proxy: Element) -> Tuple[str, str]:
    return proxy.get("base_proxygroup", ""), proxy.get("base_proxyname", "")


def members(proxy: Element, proxies: Proxies) -> List[Element]:
    """In the panel's order: Input, its own, then its base's, unless it says base_first."""
    if "base_proxyname" not in proxy.attrib:
        return list(proxy)
    inherited = [member for member in members(proxies[base_of(proxy)], proxies)
                 if member.tag not in ("Documentation", "Hints")]
    ordered = [*inherited, *proxy] if proxy.get("base_first") else [*proxy, *inherited]
    return sorted(ordered, key=lambda member: member.get("name") != "Input")


def flatten(paths: List[str]) -> Element:
    proxies = {(group.attrib["name"], proxy.attrib["name"]): proxy
               for path in paths for group in ElementTree.parse(path).getroot() for proxy in group}
    bases = set(map(base_of, proxies.values()))
    root = Element("ServerManagerConfiguration")
    for (group, name), proxy in proxies.items():
        if (group, name) not in bases or group in ("sources", "filters"):
            own = {key: text for key, text in proxy.attrib.items() if not key.startswith("base_")}
            holder = ElementTree.SubElement(root, "ProxyGroup", name=group)
            ElementTree.SubElement(holder, proxy.tag, own).extend(members(proxy, proxies))
    return root


if __name__ == "__main__":
    ElementTree.ElementTree(flatten(sys.argv[2:])).write(sys.argv[1])
