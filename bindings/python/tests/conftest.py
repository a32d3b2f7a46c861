import subprocess
import sys
from pathlib import Path

import numpy as np
import pytest


@pytest.fixture(scope="session")
def root():
    return Path(__file__).parents[3]


@pytest.fixture
def random():
    return np.random.default_rng(0)


@pytest.fixture
def image(random):
    return random.integers(0, 100, (13, 17)).astype(np.float64)


@pytest.fixture
def colour(random):
    return random.integers(0, 256, (13, 17, 3), np.uint8)


@pytest.fixture
def labels():
    labels = np.zeros((13, 17), np.int64)
    labels[1:5, 2:9], labels[5:12, 3:6], labels[8, 6:10], labels[2, 14] = 7, 3, 3, 4_000_000_000
    return labels


@pytest.fixture
def run_python(tmp_path):
    """Runs Python in an empty folder, and returns what it printed. It must end well."""

    def run(*arguments):
        command = [sys.executable, *map(str, arguments)]
        done = subprocess.run(command, cwd=tmp_path, capture_output=True, text=True, timeout=300)
        assert done.returncode == 0, done.stderr
        return done

    return run
