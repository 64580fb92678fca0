"""Makes tiny wheels, and builds the toy clone of test_first_command.py."""

import os
import signal
import zipfile
from pathlib import Path

VERSION = "99"


def write_wheel(folder, name, files):
    info = f"{name}-{VERSION}.dist-info"
    files = files | {
        f"{info}/METADATA": f"Metadata-Version: 2.1\nName: {name}\nVersion: {VERSION}",
        f"{info}/WHEEL": "Wheel-Version: 1.0\nRoot-Is-Purelib: true\nTag: py3-none-any",
        f"{info}/RECORD": "",
    }
    files[f"{info}/RECORD"] = "".join(f"{path},,\n" for path in files)
    wheel = Path(folder, f"{name}-{VERSION}-py3-none-any.whl")
    wheel.parent.mkdir(parents=True, exist_ok=True)
    with zipfile.ZipFile(wheel, "w") as archive:
        for path, text in files.items():
            entry = zipfile.ZipInfo(path)
            entry.external_attr = 0o100755 << 16  # a file that may be run
            archive.writestr(entry, text)
    return wheel.name


def build_editable(wheel_directory, config_settings=None, metadata_directory=None):
    """As Hatchling does: a .pth file that holds the clone's path, in UTF-8."""
    if os.environ.get("CUT_THE_POWER"):
        # Only run.py and uv, which the test starts in a process group of their own.
        os.killpg(0, signal.SIGKILL)
    script = "[console_scripts]\ntriagelib = triagelib:main"
    files = {
        "_editable_impl_triagelib.pth": os.getcwd(),
        f"triagelib-{VERSION}.dist-info/entry_points.txt": script,
    }
    return write_wheel(wheel_directory, "triagelib", files)
