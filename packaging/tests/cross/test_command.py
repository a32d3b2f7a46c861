"""The emulated command against this machine's, which the Rust tests hold to the library."""

import re
import stat
from pathlib import Path

import pytest

DATA = Path(__file__).parents[3] / "tests/command/data"
FILES = sorted(path.name for path in DATA.glob("[!.]*.*") if path.suffix != ".py")
NUMBER = re.compile(rb"-?\d+(?:\.\d+)?(?:e[-+]?\d+)?")


def assert_same_table(found, expected):
    """The same text, but for rounding in the numbers, and so for the checksums."""
    if b",checksum\n" in expected:
        found, expected = (re.sub(rb",\d+\n", b"\n", table) for table in (found, expected))
    assert NUMBER.sub(b"0", found) == NUMBER.sub(b"0", expected)
    ours, theirs = NUMBER.findall(found), NUMBER.findall(expected)
    scale = max((abs(float(number)) for number in theirs if not number.isdigit()), default=0)
    assert list(map(float, ours)) == pytest.approx(list(map(float, theirs)), abs=1e-13 * scale)


@pytest.fixture
def agree(zernex, native_zernex):
    def check(arguments, **options):
        found, expected = (run(*arguments.split(), **options) for run in (zernex, native_zernex))
        assert (found.returncode, found.stderr) == (expected.returncode, expected.stderr)
        assert_same_table(found.stdout, expected.stdout)
        return found.returncode

    return check


@pytest.mark.parametrize("name", FILES)
def test_each_file_is_read_or_refused_alike(agree, name):
    assert agree(f"moments {name} --order 5") in {0, 1}


@pytest.mark.parametrize(
    "arguments",
    [
        "moments rgb8.png --order 200",
        "moments rgb8.png --order 20 --quaternions",
        "moments grey8.png --order 200 --disk inscribed",
        "moments grey8.png --order 20 --disk enclosing --method edge-quadrature --tolerance 0",
        "moments grey8.png --order 20 --method pixel-center",
        "moments grey-u2.tif --order 8 --labels labels-u4.tif --feature magnitude",
        "compare grey8.png grey16.png grey-u2.tif --order 8",
    ],
)
def test_each_kind_of_job(agree, arguments):
    assert agree(arguments) == 0


@pytest.fixture
def bodies(folder):
    """A tetrahedron, and 5 by 6 by 7 bytes that serve as voxels or as labels."""
    vertices, faces = "0 0 0\n3 0 0\n0 4 0\n0 0 5\n", "3 0 2 1\n3 0 1 3\n3 1 2 3\n3 2 0 3\n"
    (folder / "body.off").write_text(f"OFF\n4 4 6\n{vertices}{faces}")
    header = b"{'descr': '|u1', 'fortran_order': False, 'shape': (5, 6, 7)}".ljust(117) + b"\n"
    voxels = bytes(at * at % 11 for at in range(5 * 6 * 7))
    (folder / "body.npy").write_bytes(b"\x93NUMPY\1\0" + bytes([len(header), 0]) + header + voxels)


@pytest.mark.usefixtures("bodies")
@pytest.mark.parametrize(
    "arguments",
    [
        "moments body.off --order 40",
        "moments body.off --order 12 --surface",
        "moments body.npy --order 20 --3d --spacing 1,2,3",
        "moments body.npy --order 8 --3d --labels body.npy --feature magnitude",
        "compare body.off body.npy --order 8 --3d",
    ],
)
def test_each_kind_of_job_in_3d(agree, arguments):
    assert agree(arguments) == 0


def test_standard_input_is_binary(agree, folder):
    assert agree("moments - --order 5", input=(folder / "rgb8.png").read_bytes()) == 0


def test_a_moments_file_moves_between_machines(zernex, native_zernex, folder):
    assert zernex("moments", "rgb8.png", "--order", 170, "-o", "moments.csv").returncode == 0
    for run, name in (zernex, "there.ppm"), (native_zernex, "here.ppm"):
        assert run("reconstruct", "moments.csv", "-o", name).returncode == 0
    assert (folder / "there.ppm").read_bytes() == (folder / "here.ppm").read_bytes()


@pytest.mark.parametrize("inputs", ["rgb8.png", "grey-u2.tif --labels labels-u4.tif"])
def test_threads_do_not_change_a_bit(zernex, inputs):
    # Which thread takes an object is a matter of chance.
    runs = [zernex("moments", *inputs.split(), "-n", 200, "--threads", n) for n in (1, 2, 3, 4, 5)]
    assert [run.returncode for run in runs] == [0] * len(runs), [run.stderr for run in runs]
    assert len({run.stdout for run in runs}) == 1


def test_an_output_is_replaced_whole_or_not_at_all(zernex, folder):
    output = folder / "größe 细胞.csv"
    output.write_text("old")
    before = set(folder.iterdir())
    assert zernex("moments", "absent.png", "-n", 4, "-o", output.name).returncode == 1
    assert output.read_text() == "old"
    assert zernex("moments", "grey8.png", "-n", 4, "-o", output.name).returncode == 0
    assert output.read_bytes() == zernex("moments", "grey8.png", "-n", 4).stdout
    assert b"also an input" in zernex("moments", output.name, "-n", 4, "-o", output.name).stderr
    output.chmod(stat.S_IRUSR)
    assert b"read-only" in zernex("moments", "grey8.png", "-n", 4, "-o", output.name).stderr
    assert set(folder.iterdir()) == before
