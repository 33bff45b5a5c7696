"""Everything that users' programs, scripts and state files can depend on, one fact a line."""
import argparse
import inspect
import re
import sys
from xml.etree import ElementTree

import layout
from commands import MODULES, run
from support import BUILD, ROOT

sys.path.insert(0, str(MODULES))
from siac_command.arguments import make_parser  # noqa: E402
from siac_command.protocol import Exit  # noqa: E402

KEPT = ROOT / "tests/compatibility"
# Each release lists what it added to the one before. These are never written again.
RELEASED = [KEPT / "interface.txt", *KEPT.glob("interface-[0-9]*.txt")]
RELEASED_LAYOUTS = list(KEPT.glob("layout-[0-9]*.txt"))
ADDED = KEPT / "interface-added.txt"
LAYOUT = KEPT / "layout.txt"
INCLUDE = ROOT / "libsiac/include"


def c_facts(include=INCLUDE):
    exported = run("nm", "--dynamic", "--defined-only", "-j", BUILD / "libsiac/libsiac.so").split()
    text = layout.declarations(layout.text_of(include))
    for result, name, parameters in re.findall(r"SIAC_API ([^(]*?) (\w+)\((.*?)\);", text):
        if name in exported:
            yield f"function {name}({layout.types_of(parameters)}) -> {result}"
    for name, value in re.findall(r"\b(SIAC_\w+) = (-?\d+)", text):
        yield f"constant {name} = {value}"
    for name, body in re.findall(r"typedef struct (\w+) {(.*?)}", text):
        for place, field in enumerate(body.split(";")[:-1]):
            yield f"field {name} {place:02} {field.strip()}"


def proxy_facts():
    for group in ElementTree.parse(BUILD / "plugin/SIACProxies.xml").getroot():
        proxy, = group
        name = proxy.get("name")
        yield f"proxy {name} in {group.get('name')}, of class {proxy.get('class')}"
        for member in proxy:
            if member.tag.endswith("Property"):
                owner = f"{name}.{member.get('name')}"
                yield f"property {owner} {member.tag} = {member.get('default_values', '')}".strip()
                for entry in member.iter("Entry"):
                    yield f"choice {owner} {entry.get('value')} = {entry.get('text')}"


def command_facts():
    commands, = (action.choices for action in make_parser("")._actions
                 if isinstance(action, argparse._SubParsersAction))
    for name, parser in commands.items():
        for flag in parser._option_string_actions:
            yield f"flag siac {name} {flag}"
    for code in Exit:
        yield f"status siac {code.value} = {code.name}"


def python_facts():
    import libsiac.vtk
    import siac
    yield from (f"python {module.__name__}.{name}" for module in (siac, libsiac, libsiac.vtk)
                for name in module.__all__)
    methods = {name: member for name, member in inspect.getmembers(libsiac.Field, inspect.isroutine)
               if name[0] != "_" or name in ("__init__", "__call__")}
    for name, function in ("filter", libsiac.filter), *methods.items():
        for parameter in inspect.signature(function).parameters.values():
            default = "" if parameter.default is parameter.empty else f" = {parameter.default!r}"
            yield f"parameter libsiac {name} {parameter.name}{default}"
    for kind in libsiac.Options, libsiac.Samples, libsiac.Streamline, libsiac.Verdict:
        yield from (f"member libsiac.{kind.__name__} {name}" for name in kind.__annotations__)


def current():
    return {*c_facts(), *proxy_facts(), *command_facts(), *python_facts()}


def listed(*paths):
    return {line for path in paths or (*RELEASED, ADDED)
            for line in path.read_text().splitlines()}


if __name__ == "__main__":
    for path, facts in (ADDED, current() - listed(*RELEASED)), (LAYOUT, layout.facts(INCLUDE)[0]):
        path.write_text("".join(f"{line}\n" for line in sorted(listed(path) | facts)))
