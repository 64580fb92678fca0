"""Build the course as a static site, in _site: `python3 run.py site`.

The README, the docs and the notebooks are laid out in a scratch folder as they are in
the repository, so that their links hold, and Sphinx reads that. Nothing is executed.
"""

import re
import shutil
import sys
import tempfile
import tomllib
from pathlib import Path
from typing import Any
from urllib.parse import quote, urlsplit

import nbformat
from sphinx.cmd.build import build_main

ROOT = Path(__file__).parent.parent
SITE = ROOT / "_site"
SECTIONS = {
    "Lessons": ["notebooks/*.ipynb"],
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
# A stored widget says how to wake it in JupyterLab.
WAKE = re.compile(r'(?<=<span class="triagelib-wake">).*?(?=</span>)', re.DOTALL)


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


def manual_page(name: Path, repository: str | None) -> str:
    text = (ROOT / name).read_text(encoding="utf-8")
    if repository and name.as_posix() in ("README.md", "docs/install.md"):
        binder = binder_link(repository, files(SECTIONS["Lessons"])[0])
        buttons = f'<a href="{binder}">Start on Binder</a> '
        buttons += f'<a href="{repository}">The repository</a>'
        text = under_title(text, f'<p class="launch">{buttons}</p>')
    return text.replace("(../README.md", "(../index.md")


def notebook_page(name: Path, repository: str | None) -> Any:
    """A notebook as the site shows it. Its download is the file itself."""
    notebook = nbformat.read(ROOT / name, as_version=4)
    install = "../" * len(name.parent.parts) + "docs/install.html"
    buttons = f'<a href="{name.name}" download>Download this notebook</a>'
    run = f'<a href="{install}">run it on your own machine</a>'
    if repository:
        binder = f'<a href="{binder_link(repository, name)}">'
        buttons = f"{binder}Run it on Binder</a> {buttons}"
        run = f"{binder}open it on Binder</a> or {run}"

    note = f"This page is a still copy of a notebook. To work through it, {run}."
    notebook.cells[0].source = under_title(
        notebook.cells[0].source,
        f'<p class="launch">{buttons}</p><p class="still-note">{note}</p>',
    )
    for cell in notebook.cells:
        tags = cell.metadata.setdefault("tags", [])
        if "checks" in tags:  # it holds the exercises' answers
            tags.append("remove-cell")
        elif cell.metadata.get("jupyter", {}).get("source_hidden"):
            tags.append("hide-input")
        if "exercise" in tags:  # keep the stub, but not "Not tried yet" or "Write here"
            tags.append("remove-output" if cell.cell_type == "code" else "remove-cell")
        for output in cell.get("outputs", []):
            if "text/html" in (data := output.get("data", {})):
                how = f"To move the controls in this lesson, {run}."
                data["text/html"] = WAKE.sub(how, data["text/html"])
    return notebook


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


def build(site: Path, repository: str | None = None) -> int:
    """Write the site into a new folder. Return 0, or else there was a warning."""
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


if __name__ == "__main__":
    settings = tomllib.loads((ROOT / "pyproject.toml").read_text(encoding="utf-8"))
    shutil.rmtree(SITE, ignore_errors=True)
    if build(SITE, settings["project"].get("urls", {}).get("Repository")):
        sys.exit("The site has the faults above.")
    print(f"Open {(SITE / 'index.html').as_uri()}")
