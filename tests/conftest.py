"""The built book and the browser, for the tests that need them."""

import os
import subprocess
import sys

import pytest
from filelock import FileLock

from lifeact.book import pdf


@pytest.fixture(scope="module")
def browser():
    if not pdf.browser_path() and not os.environ.get("CI"):
        pytest.skip("no Chromium on PATH; install it, or put its path in LIFEACT_BROWSER")
    with pdf.chromium() as running:
        yield running


@pytest.fixture(scope="session")
def built(tmp_path_factory, worker_id, pytestconfig):
    """Build the book once, however many workers ask."""
    shared = tmp_path_factory.getbasetemp()
    shared = shared if worker_id == "master" else shared.parent
    with FileLock(shared / "build.lock"):
        if not (shared / "built").exists():
            command = [sys.executable, "-m", "lifeact", "build", "--strict"]
            done = subprocess.run(
                command, cwd=pytestconfig.rootpath, capture_output=True, encoding="utf-8"
            )
            assert done.returncode == 0, done.stderr
            assert "warning" not in (done.stdout + done.stderr).lower()
            (shared / "built").touch()
