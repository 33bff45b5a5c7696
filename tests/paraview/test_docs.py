"""The manual's examples run, as for a user who has installed SIAC, and its links hold."""
import os
import re

import pytest

import examples
import interface
from commands import attempt, on_a_screen, run
from support import BUILD, ROOT

PAGES = [ROOT / "README.md", ROOT / "CONTRIBUTING.md", *sorted((ROOT / "docs").glob("*.md"))]
WITH_EXAMPLES = [page for page in PAGES
                 if any(language in examples.RUN for language, _, _ in examples.blocks(page))]


def name_of(page):
    return page.name


@pytest.fixture(scope="module")
def variables(tmp_path_factory):
    prefix = tmp_path_factory.mktemp("prefix")
    run("cmake", "--install", BUILD, "--prefix", prefix)
    return dict(PATH=f"{prefix}/bin:{os.environ['PATH']}", PV_PLUGIN_PATH=prefix / "lib/SIAC",
                PYTHONPATH=prefix / "lib/python3/dist-packages", CMAKE_PREFIX_PATH=prefix,
                PKG_CONFIG_PATH=prefix / "lib/pkgconfig", LD_LIBRARY_PATH=prefix / "lib")


def run_page(page, folder, variables):
    """The folder looks like the repository's root, but takes the files that examples write."""
    for entry in ROOT.iterdir():
        (folder / entry.name).symlink_to(BUILD if entry.name == "build" else entry)
    result = attempt(*on_a_screen(), "pvpython", examples.__file__, page, cwd=folder, **variables)
    shown = result.stdout + result.stderr
    assert result.returncode == 0 and "ERR|" not in shown, shown


@pytest.mark.parametrize("page", WITH_EXAMPLES, ids=name_of)
def test_the_examples_run(page, tmp_path, variables):
    run_page(page, tmp_path, variables)


@pytest.mark.parametrize("language, code", [
    ("python", "1 / 0"), ("python", "SIACFilter(Input=Sphere()).UpdatePipeline()"),
    ("sh", "false\ntrue"), ("c", "int main(void) { return 1; }"), ("fortran", "error stop\nend")])
def test_a_failing_example_is_noticed(language, code, tmp_path, variables):
    page = tmp_path / "page.md"
    page.write_text(f"```{language}\n{code}\n```\n")
    with pytest.raises(AssertionError, match="page.md:2"):
        run_page(page, tmp_path, variables)


@pytest.mark.parametrize("page", PAGES, ids=name_of)
def test_every_block_says_whether_it_is_run(page):
    languages = {language for language, _, _ in examples.blocks(page)}
    assert languages <= {*examples.RUN, *examples.NOT_RUN}


@pytest.mark.parametrize("page", PAGES, ids=name_of)
def test_links_lead_somewhere(page):
    text = re.sub(r"```.*?```|`[^`\n]*`", "", page.read_text(encoding="utf-8"), flags=re.S)
    targets = re.findall(r"\]\((?!\w+:)([^)#\s]+)[^)]*\)", text)
    assert [target for target in targets if not (page.parent / target).exists()] == []


@pytest.mark.parametrize("page", PAGES, ids=name_of)
def test_links_lead_to_a_heading(page):
    for target, anchor in re.findall(r"\]\(([\w./-]*)#([^)]+)\)", page.read_text(encoding="utf-8")):
        text = (page.parent / (target or page.name)).read_text(encoding="utf-8")
        assert anchor in [re.sub(r"[^\w -]", "", heading.lower()).replace(" ", "-")
                          for heading in re.findall(r"^#+ (.*)", text, re.M)], target


def gains_in(table):
    rows = re.findall(r"^(\|.*\| (?:yes|no) \|)(.*\) \|)$", table, re.M)
    return {name: [float(gain) for gain in re.findall(r"[\d.]+", gains)] for name, gains in rows}


def test_the_table_of_gains_is_current():
    """Of the rows in 2D, since those in 3D take a minute."""
    printed = gains_in(run(BUILD / "tests/gains/gains", "squares", "triangles", "quadrilaterals",
                           OMP_NUM_THREADS="1"))
    written = gains_in((ROOT / "docs/methods.md").read_text(encoding="utf-8"))
    assert len(printed) == 24
    for name, gains in printed.items():
        assert gains == pytest.approx(written[name], rel=0.1), name


@pytest.mark.parametrize("page, names", [("command.md", r"^flag siac \w+ (\S+)"),
                                         ("c-api.md", r"^function (siac_(?:dataset|filter)_\w+)"),
                                         ("numpy.md", r"^python libsiac\.(\w+)"),
                                         ("python.md", r"^python siac\.(\w+)")])
def test_the_references_name_everything(page, names):
    listed = re.findall(names, "\n".join(interface.listed()), re.M)
    words = re.findall(r"[\w-]+", (ROOT / "docs" / page).read_text(encoding="utf-8"))
    assert listed and set(listed) - set(words) == set()


def test_the_c_reference_names_every_header_that_has_functions():
    headers = {path.name for path in (ROOT / "libsiac/include/siac").glob("*.h")
               if re.search("^SIAC_API", path.read_text(), re.M)}
    named = re.findall(r"`(\w+\.h)`", (ROOT / "docs/c-api.md").read_text(encoding="utf-8"))
    assert len(headers) > 20 and headers - set(named) == set()
