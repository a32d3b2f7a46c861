"""The NEON kernels are the ones that run.

QEMU logs each block of code as it first runs it. The portable kernels are vectorised too, but Rust
never fuses a product with a sum, so only a NEON kernel has a fused multiply-add of two doubles.
"""

import os
import re
import subprocess

import pytest

BLOCK = re.compile(r"^IN: (\S+)\n((?:0x.*\n)+)", re.MULTILINE)
FUSED = re.compile(r"\bfml[as] +v\d+\.2d")


@pytest.fixture(scope="module")
def demo(root, tree, tmp_path_factory):
    """With the static library, which has the same code as the others but keeps its symbols."""
    program = tmp_path_factory.mktemp("neon") / "demo"
    inputs = [root / "examples-c/demo.c", root / "examples-c/pnm.c", tree / "lib/libzernex.a"]
    command = [os.environ["CC"], "-I", tree / "include", *inputs, "-lm", "-o", program]
    subprocess.run(command, check=True)
    return program


# Between these orders is the separable transform, whose kernels are inlined and lose their names.
@pytest.mark.parametrize(("order", "transform"), [(8, "direct"), (1000, "gridded")])
def test_a_transform_runs_fused_vector_code(demo, emulated, tmp_path, order, transform):
    log, image = tmp_path / "blocks.log", tmp_path / "image.pgm"
    image.write_text("P2 3 2 9 1 5 2 8 3 9")
    tracing = os.environ | {"QEMU_LOG": "in_asm", "QEMU_LOG_FILENAME": str(log)}
    assert emulated(demo, order, tmp_path / "back", image, env=tracing).returncode == 0
    functions = {name for name, code in BLOCK.findall(log.read_text()) if FUSED.search(code)}
    assert any("zernex" in name and transform in name for name in functions), functions
