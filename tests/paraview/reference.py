"""Writes docs/filters.md from the proxies' XML, so that the two cannot differ."""
import re
from xml.etree import ElementTree

from support import ROOT

PAGE = ROOT / "docs/filters.md"
# What the page calls the properties that several proxies inherit.
SHARED = {"SIACInput": "Reading the input", "SIACAlgorithm": "Filtering and results",
          "SIACStreamlines": "Tracing", "TimeRelaxationProblem": "The time relaxation problem"}
INTRODUCTION = """\
# Filters, sources and readers

This page lists every property by its name in pvpython, with its default or its choices in brackets.
The first choice is the default. The GUI shows the same names with spaces, and those marked † only
after a click on the panel's gear button. In Python, on is 1 and off is 0. `NAME` stands for an
array's name, and k for the degree.

```python
data = OpenDataFile("data/dealii/patches-q2.vtu")
smooth = SIACFilter(Input=data, Arrays=["velocity"], Boundary="Cell Average", ComputeVorticity=1)
print(smooth.PointData["velocity_vorticity"].GetRange(2))
```

`tools/regenerate` writes this page from `xml/`.
"""


def prose(element):
    text = " ".join(element.findtext("Documentation", "").split())
    text = re.sub(r"([*|<])", r"\\\1", text)
    return re.sub(r"\bNAME_\w+", r"`\g<0>`", text)


def values_of(member):
    default = member.get("default_values", "")
    entries = sorted(member.iter("Entry"), key=lambda entry: entry.get("value") != default)
    if entries:
        return ", ".join(f"`{entry.get('text')}`" for entry in entries)
    if member.find("BooleanDomain") is not None:
        return "off" if default == "0" else "on"
    return f"`{default}`" if default else ""


def entries(proxy):
    """A list item for each property that can be set. Those for y and z join the one for x."""
    members = {member.get("name"): member for member in proxy
               if member.tag.endswith("Property") and not member.get("information_only")}
    for name, member in members.items():
        axes = [name[:-1] + axis for axis in "XYZ"]
        names = axes if name in axes and set(axes) <= set(members) else [name]
        if name == names[0]:
            values = [values_of(members[each]) or "empty" for each in names]
            shown = "; ".join(values) if len(set(values)) > 1 else values_of(member)
            yield (f"- {', '.join(f'**`{each}`**' for each in names)}"
                   f"{'†' * (member.get('panel_visibility') == 'advanced')}"
                   f"{f' ({shown})' * bool(shown)}: {prose(member)}"
                   f"{' Likewise for y and z.' * (len(names) > 1)}")


def link(title):
    return f"[{title}](#{title.lower().replace(' ', '-')})"


def section(proxy, proxies):
    name = proxy.get("name")
    lines = [f"## {SHARED.get(name) or proxy.get('label')}", ""]
    if name not in SHARED:
        lines += [f"`{name}`. {prose(proxy)}", ""]
    rows = list(entries(proxy))
    if rows:
        lines += [*rows, ""]
    bases = []
    while name not in SHARED and proxy.get("base_proxyname"):
        proxy = proxies[proxy.get("base_proxyname")]
        bases.append(link(SHARED[proxy.get("name")]))
    if bases:
        lines += [f"It {'also ' * bool(rows)}has the properties under {', '.join(bases)}.", ""]
    return lines


def page():
    proxies = {proxy.get("name"): proxy for path in (ROOT / "xml").glob("*.xml")
               for group in ElementTree.parse(path).getroot() for proxy in group}
    public = sorted(set(proxies) - set(SHARED), key=lambda name: (name[:4] != "SIAC", name))
    lines = [INTRODUCTION, "| in the menus | what it does |", "| --- | --- |"]
    lines += [f"| {link(proxies[name].get('label'))} | "
              f"{proxies[name].find('Documentation').get('short_help')} |" for name in public]
    lines.append("")
    # Each family of proxies is followed by the properties that it shares.
    for name in sorted(public + list(SHARED), key=lambda name: name[:4] != "SIAC"):
        lines += section(proxies[name], proxies)
    return "\n".join(lines)


if __name__ == "__main__":
    PAGE.write_text(page(), encoding="utf-8")
