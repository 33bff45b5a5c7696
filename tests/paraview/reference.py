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

Every proxy of the plugin, with its properties as pvpython names them. The panel shows the same
names with spaces, and those marked † only after a click on its gear button. Set a property that has
a list of values by its text. `NAME` stands for an array's name, and k for the degree.

```python
data = OpenDataFile("data/dealii/patches-q2.vtu")
smooth = SIACFilter(Input=data, Arrays=["velocity"], Boundary="Cell Average", ComputeVorticity=1)
print(smooth.PointData["velocity_vorticity"].GetRange(2))
```

`tools/regenerate` writes this page from `xml/`, and a test checks that it is current.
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
        return "0, 1" if default == "0" else "1, 0"
    return f"`{default}`".replace("|", r"\|") if default else ""


def link(title):
    return f"[{title}](#{title.lower().replace(' ', '-')})"


def section(proxy, proxies):
    name = proxy.get("name")
    lines = [f"## {SHARED.get(name) or proxy.get('label')}", ""]
    if name not in SHARED:
        lines += [f"`{name}`. {prose(proxy)}", ""]
    rows = [f"| `{member.get('name')}`{' †' * (member.get('panel_visibility') == 'advanced')} | "
            f"{values_of(member)} | {prose(member)} |"
            for member in proxy if member.tag.endswith("Property")]
    if rows:
        lines += ["| property | values, default first | meaning |", "| --- | --- | --- |"]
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
    for name in public + list(SHARED):
        lines += section(proxies[name], proxies)
    return "\n".join(lines)


if __name__ == "__main__":
    PAGE.write_text(page(), encoding="utf-8")
