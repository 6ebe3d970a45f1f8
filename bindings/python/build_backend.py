"""The build backend (PEP 517) that packs pygalois with a libgalois of its own.

It needs only the standard library, so pip fetches nothing if Meson and Ninja are installed. The
package's name and version are those of pyproject.toml in this folder.
"""

from __future__ import annotations

import base64
import hashlib
import io
import os
import re
import shutil
import subprocess
import sys
import sysconfig
import tarfile
import tempfile
import zipfile
from pathlib import Path
from typing import Optional

HERE = Path(__file__).resolve().parent
ROOT = HERE.parents[1]
PROJECT = dict(re.findall(r'^([\w-]+) = [^"\n]*"(.*)"', (HERE / "pyproject.toml").read_text(), re.M))
STEM = f"{PROJECT['name']}-{PROJECT['version']}"
METADATA = f"""Metadata-Version: 2.2
Name: {PROJECT['name']}
Version: {PROJECT['version']}
Summary: {PROJECT['description']}
License: {PROJECT['license']}
Requires-Python: {PROJECT['requires-python']}
""".encode()
LIBRARY = "libgalois.0.dylib" if sys.platform == "darwin" else "libgalois.so.0"
NEEDS = """libgalois could not be built. It needs a 64-bit system, a C compiler, pkg-config, and GMP, MPFR,
FLINT, nauty and zlib with their headers. On Debian and Ubuntu, tools/run in a clone installs them."""

Settings = Optional[dict[str, object]]


def _meson_environment() -> Optional[dict[str, str]]:
    """An environment in which a recent enough Meson runs, if there is one.

    pip isolates a build by two variables, which also hide an installed Meson's modules from it.
    """
    plain = {name: value for name, value in os.environ.items() if name not in ("PYTHONPATH", "PYTHONNOUSERSITE")}
    for environment in (dict(os.environ), plain) if shutil.which("meson") else ():
        done = subprocess.run(["meson", "--version"], env=environment, capture_output=True, text=True)
        if done.returncode == 0 and [int(part) for part in done.stdout.split(".")[:2]] >= [0, 61]:
            return environment
    return None


def _build_library() -> bytes:
    environment = _meson_environment()
    if environment is None:
        raise SystemExit("building libgalois needs Meson 0.61 or later")
    with tempfile.TemporaryDirectory() as folder:
        for command in (["setup", folder, str(ROOT)], ["compile", "-C", folder, "galois:shared_library"]):
            if subprocess.run(["meson", *command], env=environment).returncode != 0:
                raise SystemExit(NEEDS)
        # Unlike an installed copy, this one keeps the paths of the libraries that it was linked with.
        (library,) = (path for path in Path(folder).glob("libgalois.*") if path.is_file() and not path.is_symlink())
        return library.read_bytes()


def _record(name: str, data: bytes) -> str:
    digest = base64.urlsafe_b64encode(hashlib.sha256(data).digest()).rstrip(b"=").decode()
    return f"{name},sha256={digest},{len(data)}\n"


def get_requires_for_build_wheel(config_settings: Settings = None) -> list[str]:
    return ([] if _meson_environment() else ["meson>=0.61"]) + ([] if shutil.which("ninja") else ["ninja"])


def build_wheel(wheel_directory: str, config_settings: Settings = None,
                metadata_directory: Optional[str] = None) -> str:
    tag = "py3-none-" + re.sub(r"[-.]", "_", sysconfig.get_platform())
    info = f"{STEM}.dist-info"
    files = {f"pygalois/{path.name}": path.read_bytes()
             for path in sorted((HERE / "pygalois").iterdir()) if path.suffix in (".py", ".typed")}
    files[f"pygalois/{LIBRARY}"] = _build_library()
    files[f"{info}/LICENSE"] = (ROOT / "LICENSE").read_bytes()
    files[f"{info}/METADATA"] = METADATA
    files[f"{info}/WHEEL"] = f"Wheel-Version: 1.0\nGenerator: galois\nRoot-Is-Purelib: false\nTag: {tag}\n".encode()
    files[f"{info}/RECORD"] = ("".join(map(_record, files, files.values())) + f"{info}/RECORD,,\n").encode()
    name = f"{STEM}-{tag}.whl"
    with zipfile.ZipFile(Path(wheel_directory, name), "w") as wheel:
        for path, data in files.items():
            entry = zipfile.ZipInfo(path)
            entry.external_attr = 0o100644 << 16
            wheel.writestr(entry, data, zipfile.ZIP_DEFLATED)
    return name


def build_sdist(sdist_directory: str, config_settings: Settings = None) -> str:
    """The files that git tracks."""
    tracked = subprocess.run(["git", "ls-files", "-z"], cwd=ROOT, check=True, stdout=subprocess.PIPE, text=True)
    name = f"{STEM}.tar.gz"
    with tarfile.open(Path(sdist_directory, name), "w:gz") as archive:
        for path in tracked.stdout.split("\0")[:-1]:
            archive.add(ROOT / path, f"{STEM}/{path}")
        entry = tarfile.TarInfo(f"{STEM}/PKG-INFO")
        entry.size = len(METADATA)
        archive.addfile(entry, io.BytesIO(METADATA))
    return name
