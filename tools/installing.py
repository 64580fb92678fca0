"""What run.py does before a command: get uv, and have it fill .venv.

Like run.py, this has only the standard library, and must load on Python 3.6.
"""

import ast
import os
import shutil
import subprocess
import sys
from pathlib import Path

ROOT = Path(__file__).resolve().parents[1]
PRIVATE, VENV = ROOT / ".run", ROOT / ".venv"
STAMP = PRIVATE / "installed-at"  # holds ROOT, once an install has run to its end
ACCENTED = max(bytes(ROOT)) > 127  # the path has letters beyond ASCII
OLDEST_PYTHON = (3, 11)

# What these programs would otherwise leave in the user's home.
PLACES = {
    "IPYTHONDIR": PRIVATE / "ipython",
    "JUPYTER_CONFIG_DIR": PRIVATE / "jupyter-config",
    "JUPYTER_DATA_DIR": PRIVATE / "jupyter-data",
    "MPLCONFIGDIR": PRIVATE / "matplotlib",
    "UV_PYTHON_INSTALL_DIR": PRIVATE / "python",
    # Jupyter insists on file permissions here, which a clone's drive may not have.
    "JUPYTER_RUNTIME_DIR": Path.home() / ".cache" / "triagelib",
}
# Not extra-index-url: pip skips an extra index that is down, where uv would stop.
PIP_TO_UV = {
    "index-url": "UV_INDEX_URL",
    "trusted-host": "UV_INSECURE_HOST",
    "cert": "SSL_CERT_FILE",
    "proxy": "HTTPS_PROXY",
}


def prepare(needs: "list[str]") -> str:
    """Install what these options of uv ask for, and return uv's path."""
    for name, place in PLACES.items():
        os.environ.setdefault(name, str(place))
    os.environ.pop("VIRTUAL_ENV", None)  # which uv leaves alone, but warns about
    if ACCENTED and sys.getfilesystemencoding() != "utf-8":
        os.environ["LC_ALL"] = "C.UTF-8"  # uv takes every path for UTF-8
    leave_out_other_packages()
    pass_on_pips_settings()
    try:
        uv = find_uv()
        install(uv, needs)
    except OSError as error:
        cure = "Put the course in a folder where you can write."
        raise failure(f"Cannot write in {ROOT}: {error.strerror}. {cure}") from None
    return uv


def leave_out_other_packages() -> None:
    """Packages on PYTHONPATH would hide ours. A reader's own modules may stay."""
    own = []
    for folder in filter(None, os.environ.pop("PYTHONPATH", "").split(os.pathsep)):
        if any(Path(folder).glob("*.dist-info")) or Path(folder, "numpy").is_dir():
            print(f"Ignoring the packages in {folder} (PYTHONPATH).", file=sys.stderr)
        else:
            own.append(folder)
    if own:
        os.environ["PYTHONPATH"] = os.pathsep.join(own)


def pass_on_pips_settings() -> None:
    """A campus's mirror is in pip's configuration, which uv does not read."""
    lines = os.fsdecode(pip("config", "list").stdout).splitlines()
    settings = dict(line.split("=", 1) for line in lines if "=" in line)
    for section in ":env:", "install", "global":  # the first wins, as in pip
        for option, name in PIP_TO_UV.items():
            quoted = settings.get(f"{section}.{option}")
            if quoted:
                value = ast.literal_eval(quoted).strip().replace("\n", " ")
                os.environ.setdefault(name, value)


def find_uv() -> str:
    """A private uv. Even an externally managed Python allows `pip --target`."""
    target = PRIVATE / "uv"
    if succeeds(program(target, "uv"), "--version"):
        return program(target, "uv")
    PRIVATE.mkdir(exist_ok=True)
    print("Installing into this folder. Only the first run is slow.", flush=True)
    tried = pip("install", "--upgrade", "--no-user", "--target", str(target), "uv>=0.8")
    for uv in program(target, "uv"), shutil.which("uv"):
        if uv and succeeds(uv, "--version"):
            return uv
    if pip("--version").returncode:
        raise failure("There is no pip. On Debian or Ubuntu, install python3-pip.")
    sys.stderr.buffer.write(tried.stderr)
    if tried.returncode:
        raise failure("pip could not install uv: see above. This needs a network.")
    raise failure(f"This computer will not run programs from {ROOT}. Move the course.")


def install(uv: str, needs: "list[str]") -> None:
    """Bring .venv up to date, and mend it if it was left half made, or moved."""
    sync = [uv, "sync", "--inexact", *needs]  # inexact keeps what %pip has added
    if not venv_starts():
        shutil.rmtree(VENV, ignore_errors=True)
        if sys.version_info >= OLDEST_PYTHON:  # otherwise uv looks for a newer one
            sync += ["--python", sys.executable]
    elif not STAMP.exists() or STAMP.read_bytes() != bytes(ROOT):
        sync += ["--reinstall"]
    elif succeeds(*sync, "--offline", "--check"):
        return

    PRIVATE.mkdir(exist_ok=True)
    STAMP.write_bytes(b"")
    from_cache = succeeds(*sync, "--offline", "--locked")  # a repair needs no network
    if not from_cache and subprocess.call(sync) != 0:
        raise failure("uv could not install the packages. It says why above.")
    if ACCENTED:
        link_by_a_relative_path()
    STAMP.write_bytes(bytes(ROOT))


def link_by_a_relative_path() -> None:
    """Python 3.11 reads a .pth file in the locale's encoding, so misreads José/."""
    for link in VENV.glob("[Ll]ib/**/site-packages/*triagelib*.pth"):
        link.unlink()  # the file may be shared with uv's cache
        link.write_text(os.path.relpath(ROOT, link.parent))


def failure(reason: str) -> SystemExit:
    if sys.version_info < OLDEST_PYTHON and not venv_starts():
        reason += (
            "\nThis is Python {}.{}, and the course needs {}.{} or later. "
            "Install that, and run this command with it."
        ).format(*sys.version_info[:2], *OLDEST_PYTHON)
    return SystemExit(f'{reason}\nSee "If it does not start" in docs/install.md.')


def venv_starts() -> bool:
    return succeeds(program(VENV, "python"), "-I", "-c", "pass")


def program(folder: Path, name: str) -> str:
    """The path of a program that was installed in `folder`, or "" if there is none."""
    scripts = os.pathsep.join(str(folder / part) for part in ("bin", "Scripts"))
    return shutil.which(name, path=scripts) or ""


def succeeds(*command: str) -> bool:
    quiet = subprocess.DEVNULL
    try:
        return subprocess.call(command, stdout=quiet, stderr=quiet) == 0
    except OSError:  # it is missing, or half written
        return False


def pip(*arguments: str) -> "subprocess.CompletedProcess[bytes]":
    # We install only into .run, so require-virtualenv has nothing to protect.
    env = dict(os.environ, PIP_REQUIRE_VIRTUALENV="0", PIP_QUIET="0", PIP_NO_INPUT="1")
    command = [sys.executable, "-m", "pip", *arguments]
    pipe = subprocess.PIPE
    return subprocess.run(command, env=env, stdout=pipe, stderr=pipe)  # noqa: UP022
