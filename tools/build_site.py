"""Build the course as a static site, in _site: `python3 run.py site`.

The README, the docs and the notebooks are laid out in a scratch folder as they are in
the repository, so that their links hold, and Sphinx reads that. Nothing is executed.
Beside those pages go the wheel, and the course that runs in the browser.
"""

import argparse
import re
import shutil
import sys
import tempfile
import tomllib
from pathlib import Path
from typing import Any
from urllib.parse import quote, urlsplit

import build_live
import nbformat
from hatchling.builders.wheel import WheelBuilder
from lesson_text import STILL_NOTE, without_orders
from sphinx.cmd.build import build_main

from triagelib.course import cli

ROOT = Path(__file__).parent.parent
SITE = ROOT / "_site"
SECTIONS = {
    "Lessons": ["notebooks/course_map.ipynb", "notebooks/[0-9]*.ipynb"],
    "Problem sets": ["notebooks/assignments/release/*/*.ipynb"],
    "Manual": ["docs/*.md", "triagelib/data/README.md"],
}
# All else that a page may show or link to. The assignments' sources are not here, so
# a link to one fails the build.
ATTACHMENTS = [
    "LICENSE",
    "docs/*.png",
    "tests/*/*.py",
    "triagelib/**/*.py",
    "triagelib/data/*.csv",
]
FIRST_LESSON = Path("notebooks", cli.FIRST_LESSON)
PROJECT = tomllib.loads((ROOT / "pyproject.toml").read_text("utf-8"))["project"]
WHEEL = f"triagelib-{PROJECT['version']}-py3-none-any.whl"

IMAGE = re.compile(r'<img [^>]*alt="[^"][^>]*>')
NEEDS_A_KERNEL = re.compile(r"practice\.(summary|mark)\(|before_you_hand_in\(")


def files(patterns: list[str]) -> list[Path]:
    found = (path for pattern in patterns for path in sorted(ROOT.glob(pattern)))
    return [path.relative_to(ROOT) for path in found]


def binder_link(repository: str, notebook: Path) -> str:
    address = urlsplit(repository.rstrip("/").removesuffix(".git"))
    if address.scheme != "https" or not address.path:
        raise ValueError(
            "project.urls.Repository must be the https:// address of a public "
            f"repository, not {repository!r}. Correct it in pyproject.toml."
        )
    on_github = address.netloc == "github.com"
    spec = f"gh{address.path}" if on_github else f"git/{quote(repository, safe='')}"
    return f"https://mybinder.org/v2/{spec}/HEAD?urlpath=lab/tree/{notebook.as_posix()}"


def under_title(markdown: str, addition: str) -> str:
    title, _, rest = markdown.partition("\n")
    return f"{title}\n\n{addition}\n\n{rest}"


def launch_buttons(links: dict[str, str]) -> str:
    """The first is the main one."""
    buttons = (
        f'<a href="{to}"{" download" * words.startswith("Download")}>{words}</a>'
        for words, to in links.items()
    )
    return f'<p class="launch">{" ".join(buttons)}</p>'


def manual_page(name: Path, repository: str | None) -> str:
    text = (ROOT / name).read_text(encoding="utf-8")
    if name.as_posix() in ("README.md", "docs/install.md"):
        up = "../" * len(name.parent.parts)
        play = up + build_live.address(FIRST_LESSON)
        links = {"Play the game in your browser": play}
        if repository:
            links["Start on Binder"] = binder_link(repository, FIRST_LESSON)
            links["The repository"] = repository
        links["Download the wheel"] = up + WHEEL
        text = under_title(text, launch_buttons(links))
        picture = rf'<a href="{play}"><img src="docs/game.png" alt="\1"></a>'
        text = re.sub(r"!\[(.*)\]\(docs/game.png\)", picture, text)
    return text.replace("(../README.md", "(../index.md")


def notebook_page(name: Path, repository: str | None) -> Any:
    """A notebook as the site shows it. Its download is the file itself."""
    notebook = nbformat.read(ROOT / name, as_version=4)
    live = "../" * len(name.parent.parts) + build_live.address(name)
    links = {"Open it live, in your browser": live}
    if repository:
        links["Run it on Binder"] = binder_link(repository, name)
    links["Download this notebook"] = name.name
    note = "This copy is for reading. The live one has the controls and the checks."
    notebook.cells[0].source = under_title(
        notebook.cells[0].source,
        f'{launch_buttons(links)}<p class="still-note">{note}</p>',
    )
    for cell in notebook.cells:
        _for_reading(cell, live)
    return notebook


def _for_reading(cell: Any, live: str) -> None:
    if cell.cell_type == "markdown":
        cell.source = without_orders(cell.source, live)
    tags = cell.metadata.setdefault("tags", [])
    is_code = cell.cell_type == "code"
    if "checks" in tags or (is_code and NEEDS_A_KERNEL.search(cell.source)):
        tags.append("remove-cell")  # the checks hold the exercises' answers
    elif "exercise" in tags:  # keep the stub, but not "Not tried yet" or "Type here"
        tags.append("remove-output" if is_code else "remove-cell")
    elif "proof" in tags:
        tags.append("remove-input")
    elif cell.metadata.get("jupyter", {}).get("source_hidden"):
        tags.append("hide-input")
    for output in cell.get("outputs", []):
        if "text/html" in (data := output.get("data", {})):
            html = re.sub(r'(href="\w+)\.ipynb"', r'\1.html"', data["text/html"])
            link = f'<a href="{live}">Open the live lesson</a> to use it.'
            if STILL_NOTE.search(html):  # a widget's picture, which looks live
                html = IMAGE.sub(rf'<a href="{live}">\g<0></a>', html)
            data["text/html"] = STILL_NOTE.sub(link, html)


def landing_page(repository: str | None) -> str:
    """The README, and under it the navigation."""
    text = manual_page(Path("README.md"), repository)
    trees = []
    for caption, patterns in SECTIONS.items():
        # In the README's order; pages that it does not name come last.
        names = [name.as_posix() for name in files(patterns)]
        if caption == "Manual":
            names.sort(key=lambda name: (name not in text, text.rfind(f"({name})")))
        entries = "\n".join(names)
        trees.append(f"```{{toctree}}\n:hidden:\n:caption: {caption}\n\n{entries}\n```")
    return "\n\n".join([text, *trees])


def make_wheel(folder: Path) -> Path:
    (wheel,) = WheelBuilder(str(ROOT)).build(
        directory=str(folder), versions=["standard"]
    )
    return Path(wheel)


def build(
    site: Path, repository: str | None = None, pyodide: Path | None = None
) -> int:
    """Write the site into a new folder. Return 0, or else there was a warning."""
    site.mkdir(parents=True)
    build_live.build(site / "live", make_wheel(site), pyodide)
    (site / "docs").mkdir()
    shutil.copy(ROOT / "docs" / "game.png", site / "docs")  # shown as a link
    return _build_pages(site, repository)


def _build_pages(site: Path, repository: str | None) -> int:
    with tempfile.TemporaryDirectory() as scratch:
        source = Path(scratch, "source")
        for name in files(sum(SECTIONS.values(), ATTACHMENTS)):
            (source / name).parent.mkdir(parents=True, exist_ok=True)
            if name.suffix == ".ipynb":
                nbformat.write(notebook_page(name, repository), source / name)
                (site / name).parent.mkdir(parents=True, exist_ok=True)
                shutil.copyfile(ROOT / name, site / name)
            elif name.suffix == ".md":
                text = manual_page(name, repository)
                (source / name).write_text(text, encoding="utf-8")
            else:
                shutil.copyfile(ROOT / name, source / name)
        (source / "index.md").write_text(landing_page(repository), encoding="utf-8")

        built = Path(scratch, "html")  # myst-nb leaves files beside this folder
        options = ["--quiet", "--fail-on-warning", "--conf-dir", str(ROOT / "docs")]
        options += ["--doctree-dir", str(Path(scratch, "doctrees"))]
        status = build_main([*options, str(source), str(built)])
        if built.is_dir():
            shutil.copytree(built, site, dirs_exist_ok=True)
    return status


def main() -> None:
    parser = argparse.ArgumentParser(prog="run.py site", description=__doc__)
    parser.add_argument(
        "--pyodide",
        metavar="FOLDER",
        type=Path,
        help="copy Python for the browser from this Pyodide release into the site, "
        "which then loads nothing from elsewhere (default: Pyodide's CDN)",
    )
    pyodide = parser.parse_args().pyodide
    if pyodide:
        try:
            build_live.pyodide_files(pyodide)  # before the old site is removed
        except ValueError as error:
            parser.error(str(error))
        if pyodide.resolve().is_relative_to(SITE.resolve()):
            parser.error("--pyodide: _site is made afresh. Move FOLDER out of it.")
    shutil.rmtree(SITE, ignore_errors=True)
    if build(SITE, PROJECT.get("urls", {}).get("Repository"), pyodide):
        sys.exit("The site has the faults above.")
    print("To try it: python3 -m http.server --bind 127.0.0.1 --directory _site")


if __name__ == "__main__":
    main()
