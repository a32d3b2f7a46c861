"""Puts the shared library inside the wheel: the one ZERNEX_LIBRARY names, or else a new build."""

import json
import os
import shutil
import subprocess
import sysconfig
from pathlib import Path
from typing import Any

from hatchling.builders.hooks.plugin.interface import BuildHookInterface


def build_library(crate: Path) -> Path:
    cargo = shutil.which("cargo")
    if cargo is None:
        raise RuntimeError("building zernex needs Rust, and cargo is not on the PATH")
    command = [cargo, "build", "--release", "--lib", "--locked"]
    # A folder of its own, so that the libraries that `make` built stay as they are.
    command += ["--target-dir", "target/wheel", "--message-format=json-render-diagnostics"]
    output = subprocess.run(command, cwd=crate, check=True, stdout=subprocess.PIPE).stdout
    for message in map(json.loads, output.splitlines()):
        if message["reason"] == "compiler-artifact" and message["target"]["name"] == "zernex":
            for path in map(Path, message["filenames"]):
                if path.suffix in {".so", ".dylib", ".dll"}:
                    return path
    raise RuntimeError("cargo built no shared library for this platform")


class CargoHook(BuildHookInterface):  # type: ignore[type-arg]
    def initialize(self, version: str, build_data: dict[str, Any]) -> None:
        if self.target_name != "wheel":
            raise RuntimeError("a source archive would lack the Rust crate: use `pip wheel`")
        crate = Path(self.root).parents[1]
        library = Path(os.environ.get("ZERNEX_LIBRARY") or build_library(crate)).absolute()
        build_data["force_include"][str(library)] = f"zernex/{library.name}"
        build_data["force_include"][str(crate / "LICENSE")] = "zernex/LICENSE"
        # The library does not link to Python, so one wheel serves every version of it.
        platform = sysconfig.get_platform().replace("-", "_").replace(".", "_")
        build_data["tag"] = f"py3-none-{platform}"
        build_data["pure_python"] = False
