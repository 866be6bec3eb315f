"""Start the kernels that run notebooks for the book and for the grader."""

from __future__ import annotations

import contextlib
import os
import subprocess
import tempfile
from collections.abc import AsyncIterator
from pathlib import Path
from typing import Any

import psutil
from jupyter_client.kernelspec import KernelSpecManager
from jupyter_client.manager import AsyncKernelManager


def cores() -> int:
    """The processors that this process may use."""
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1


def family(client: Any) -> list[psutil.Process]:
    """The kernel's process and any that it has started."""
    try:
        kernel = psutil.Process(client.km.provisioner.pid)
        return [kernel, *kernel.children(recursive=True)]
    except psutil.Error:
        return []


@contextlib.asynccontextmanager
async def running(client: Any) -> AsyncIterator[None]:
    """Give an nbclient client a fresh kernel of this Python, in an empty folder."""
    # Kernels run side by side, a core each, so the libraries in them need no threads.
    env = os.environ | dict.fromkeys(
        ["OMP_NUM_THREADS", "OPENBLAS_NUM_THREADS", "MKL_NUM_THREADS"], "1"
    )
    with tempfile.TemporaryDirectory(prefix="lifeact", ignore_cleanup_errors=True) as scratch:
        folder = Path(scratch, "work")
        folder.mkdir()
        # Sockets in a private folder cannot collide, or be reached by the machine's other users.
        private = (
            {"transport": "ipc", "ip": str(Path(scratch, "k"))}
            if os.name == "posix" and len(scratch) < 90
            else {}
        )
        client.km = AsyncKernelManager(
            kernel_spec_manager=KernelSpecManager(kernel_dirs=[]), **private
        )
        client.extra_arguments = [
            "--HistoryManager.enabled=False",
            "--IPKernelApp.capture_fd_output=False",
        ]
        try:
            await client.async_start_new_kernel(
                cwd=str(folder), env=env, stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL
            )
            await client.async_start_new_kernel_client()
            yield
        finally:
            if client.km is not None and client.km.has_kernel:
                for process in family(client)[1:]:
                    with contextlib.suppress(psutil.Error):
                        process.kill()
                await client.km.shutdown_kernel(now=True)
            if client.kc is not None:
                client.kc.stop_channels()
