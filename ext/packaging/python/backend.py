"""Writes the wheel with the standard library alone, so that pip needs no network to build it.

pip calls it as a PEP 517 backend. `make dist` runs it as: backend.py LIBRARY FOLDER
"""

import base64
import hashlib
import platform
import re
import subprocess
import sys
import sysconfig
import tempfile
import zipfile
from pathlib import Path

PACKAGE = Path(__file__).resolve().with_name("sqlite_rabinkarp")
ROOT = PACKAGE.parents[3]
LICENCES = (ROOT / "LICENSE", ROOT / "ext/packaging/LICENSE-UNICODE")
OLDEST_GLIBC = 17  # pip knows no older manylinux tag on most architectures

METADATA = """\
Metadata-Version: 2.1
Name: sqlite-rabinkarp
Version: {version}
Summary: Literal text search for SQLite
License: MIT AND Unicode-DFS-2016
Requires-Python: >=3.9
Classifier: Topic :: Database
Classifier: Typing :: Typed
"""
WHEEL = """\
Wheel-Version: 1.0
Generator: rabinkarp
Root-Is-Purelib: false
Tag: {tag}
"""


class UnsupportedOperation(Exception):
    """Tells a frontend to build the wheel straight from the tree."""


def platform_tag(library: bytes) -> str:
    """The oldest system that has what the library asks for."""
    if sys.platform == "darwin":
        return f"macosx_{platform.mac_ver()[0].partition('.')[0]}_0_{platform.machine()}"
    this_system = re.sub(r"[-.]", "_", sysconfig.get_platform())
    minors = [int(minor) for minor in re.findall(rb"GLIBC_2\.(\d+)", library)]
    if not minors:
        return this_system
    return this_system.replace("linux", f"manylinux_2_{max(OLDEST_GLIBC, *minors)}")


def record_line(name: str, content: bytes) -> str:
    digest = base64.urlsafe_b64encode(hashlib.sha256(content).digest()).rstrip(b"=")
    return f"{name},sha256={digest.decode()},{len(content)}\n"


def write_wheel(library: Path, folder: Path) -> str:
    header = (ROOT / "ext/rabinkarp.h").read_text(encoding="utf-8")
    [version] = re.findall(r'RABINKARP_VERSION "(.+)"', header)
    tag = "py3-none-" + platform_tag(library.read_bytes())
    info = f"{PACKAGE.name}-{version}.dist-info"

    files = {f"{PACKAGE.name}/{path.name}": path.read_bytes()
             for path in (PACKAGE / "__init__.py", PACKAGE / "py.typed", library)}
    files |= {f"{info}/{path.name}": path.read_bytes() for path in LICENCES}
    files[f"{info}/METADATA"] = METADATA.format(version=version).encode()
    files[f"{info}/WHEEL"] = WHEEL.format(tag=tag).encode()
    record = "".join(record_line(name, content) for name, content in files.items())
    files[f"{info}/RECORD"] = f"{record}{info}/RECORD,,\n".encode()

    wheel_name = f"{PACKAGE.name}-{version}-{tag}.whl"
    with zipfile.ZipFile(folder / wheel_name, "w") as wheel:
        for name, content in files.items():
            entry = zipfile.ZipInfo(name)  # undated, so the same files give the same wheel
            entry.external_attr = 0o100644 << 16
            wheel.writestr(entry, content, zipfile.ZIP_DEFLATED)
    return wheel_name


def build_wheel(wheel_directory: str, config_settings: object = None,
                metadata_directory: object = None) -> str:
    with tempfile.TemporaryDirectory() as build:
        subprocess.run(["make", "-C", str(ROOT), f"BUILD={build}", "stripped"], check=True)
        [library] = Path(build, "stripped").iterdir()
        return write_wheel(library, Path(wheel_directory))


def build_sdist(sdist_directory: str, config_settings: object = None) -> str:
    raise UnsupportedOperation("the source package is the tarball that `make dist` writes")


if __name__ == "__main__":
    write_wheel(Path(sys.argv[1]), Path(sys.argv[2]))
