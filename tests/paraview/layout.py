"""What the C headers compile into users' programs, one fact a line, as a compiler finds it."""
import re
import tempfile
from pathlib import Path

from commands import run
from support import BUILD

# Getters hand these out at the library's size, and callers copy them.
FIXED_THOUGH_SIZED = {"siac_grid", "siac_nodes", "siac_element"}
GROWING_THOUGH_UNSIZED = {"siac_gkyl_info"}

PREAMBLE = """
#include <cstddef>
#include <cstdio>
#include <cstring>
#include <initializer_list>
#include <type_traits>
template <typename T> void show(const T& value) {
  if constexpr (std::is_array_v<T>) {
    for (const auto& item : value) show(item);
  } else if constexpr (std::is_class_v<T>) {
    show(reinterpret_cast<const unsigned char(&)[sizeof value]>(value));
  } else if constexpr (std::is_pointer_v<T>) {
    printf(value ? " given" : " 0");
  } else {
    printf(" %.15g", double(value));
  }
}
"""


def without_comments(text):
    return re.sub(r"/\*.*?\*/|//[^\n]*", " ", text, flags=re.S)


def declarations(text):
    """On one line, and the same however the text was wrapped or commented."""
    words = re.sub(r"^\s*#(?:.*\\\n)*.*", "", without_comments(text), flags=re.M).split()
    return re.sub(r"(?<=[(\[]) | (?=[,;)\]])", "", " ".join(words))


def text_of(include):
    return "".join(path.read_text() for path in sorted(include.glob("siac/*.h")))


def structs(code):
    """Each struct's fields, in order."""
    name = r"(\w+)(?:\)\(.*|\[.*)?$"
    return {struct: [re.search(name, field)[1] for field in body.split(";")[:-1]]
            for struct, body in re.findall(r"typedef struct (\w+) {(.*?)}", code)}


def defaults_functions(code):
    """Each struct that has one, with arguments to call it with."""
    return {struct: [f"({kind})8" if "*" in kind else "2"
                     for kind in re.findall(r"([^,]+) \w+(?:,|$)", parameters)]
            for struct, parameters in re.findall(r"inline \w+ (\w+)_defaults\((.*?)\)", code)}


def print_with(include, statements, *flags):
    headers = "".join(f'#include "{path}"\n' for path in sorted(include.glob("siac/*.h")))
    with tempfile.TemporaryDirectory() as folder:
        source, program = Path(folder, "facts.cpp"), Path(folder, "facts")
        source.write_text(headers + PREAMBLE + "int main() {\n" + "\n".join(statements) + "\n}\n")
        run("c++", "-std=c++17", "-I", include, source, "-o", program, *flags)
        lines = run(program, LD_LIBRARY_PATH=BUILD / "libsiac").splitlines()
    repeats = re.compile(r"( \S+)(?:\1(?!\S)){3,}")
    return [repeats.sub(lambda found: f"{found[1]} x{len(found[0].split())}", line)
            for line in lines]


def show_fields(struct, fields):
    return "".join(f'printf("default {struct}.{field} ="); show(made.{field}); puts("");'
                   for field in fields if field != "struct_size")


def facts(include):
    """Those that hold, and the sizes that structs may have had before they grew."""
    text = text_of(include)
    code = declarations(text)
    fields = structs(code)
    statements = [f'printf("constant {name} ="); show({name}); puts("");' for name in re.findall(
        r"^#define (SIAC_(?!VERSION)\w+) +[-(\d]", without_comments(text), re.M)]
    statements += [f'printf("size of {name} = %zu\\n", sizeof({name}));'
                   for name in re.findall(r"typedef enum (\w+)", code)]
    for struct, names in fields.items():
        grows = (names[0] == "struct_size" and struct not in FIXED_THOUGH_SIZED
                 or struct in GROWING_THOUGH_UNSIZED)
        for name, following in zip(names, names[1:] + [None]):
            statements.append(f'printf("offset of {struct}.{name} = %zu, for %zu bytes\\n", '
                              f"offsetof({struct}, {name}), sizeof({struct}::{name}));")
            # A field in the old tail padding would move this end to less than the old size.
            end = f"offsetof({struct}, {following})" if following else f"sizeof({struct})"
            if grows or not following:
                statements.append(f'printf("{"~" * bool(following)}size of {struct} = %zu, '
                                  f'ending in {name}\\n", {end});')
    for struct, arguments in defaults_functions(code).items():
        statements.append(f"{{ auto made = {struct}_defaults({', '.join(arguments)}); "
                          f"{show_fields(struct, fields[struct])} }}")
    lines = print_with(include, statements)
    for result, name, parameters in re.findall(r"typedef ([\w *]+) \(\*(\w+)\)\((.*?)\);", code):
        lines.append(f"callback {name}({types_of(parameters)}) -> {result}")
    return ({line for line in lines if line[0] != "~"},
            {line[1:] for line in lines if line[0] == "~"})


def types_of(parameters):
    return re.sub(r" \w+(\[\w*\])*(?=,|$)", r"\1", parameters)


def twins_facts(include):
    """The defaults that the library's _initialize() functions give, and any of their faults."""
    code = declarations(text_of(include))
    statements = []
    for struct, arguments in defaults_functions(code).items():
        rest = "".join(f", {argument}" for argument in arguments)
        statements.append(f"""{{
          {struct} room[2];
          auto& made = room[0];
          for (size_t size : {{size_t(0), size_t(3), size_t(12), sizeof room, sizeof made}}) {{
            memset(room, 255, sizeof room);
            {struct}_initialize(nullptr, size{rest});
            {struct}_initialize(room, size{rest});
            for (size_t i = size; i < sizeof room; ++i)
              if (((unsigned char*)room)[i] != 255) puts("{struct}_initialize writes too much");
            if (size > 8 && made.struct_size != size) puts("{struct}_initialize sets another size");
          }}
          {show_fields(struct, structs(code)[struct])} }}""")
    return set(print_with(include, statements, BUILD / "libsiac/libsiac.so"))
