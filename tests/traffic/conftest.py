"""Recordings of real traffic, through the `cap` binary and against judges that share no code with it.

CAP names the binary, and CAP_SHARED_DIR the reference files, which belong to their authors.
"""

import os
import subprocess
from pathlib import Path

import pytest


@pytest.fixture(scope="session")
def shared():
    return Path(os.environ["CAP_SHARED_DIR"])


@pytest.fixture(scope="session")
def cap():
    def run(*arguments):
        return subprocess.run([os.environ["CAP"], *map(str, arguments)], capture_output=True, check=False)

    return run
