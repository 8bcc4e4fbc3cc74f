"""Starts and stops a notebook's kernel, without the pauses that Jupyter makes for a remote one.

They would be half of a short notebook's time.
"""

from __future__ import annotations

import math
import sys
import time
from queue import Empty
from typing import Any

import zmq
from jupyter_client.asynchronous.client import AsyncKernelClient
from jupyter_client.kernelspec import KernelSpec
from jupyter_client.manager import AsyncKernelManager

_PAUSE_IN_MILLISECONDS = 5
_SECONDS_TO_ANSWER = 0.1


class _PromptClient(AsyncKernelClient):
    def start_channels(self, *arguments: Any, **options: Any) -> None:
        # The kernel has not opened its sockets yet, so the first attempt to connect fails.
        self.context.setsockopt(zmq.RECONNECT_IVL, _PAUSE_IN_MILLISECONDS)
        super().start_channels(*arguments, **options)

    async def wait_for_ready(self, timeout: float | None = None) -> None:
        """Until the channel of outputs carries a message, after which it loses none.

        Jupyter would then wait for silence, but a cell skips messages that are not its own.
        """
        deadline = time.monotonic() + (math.inf if timeout is None else timeout)
        while await self.is_alive() and time.monotonic() < deadline:
            self.kernel_info()
            try:
                await self.get_iopub_msg(timeout=_SECONDS_TO_ANSWER)
            except Empty:
                continue
            return
        raise RuntimeError("The notebook's kernel died or gave no answer as it started.")


class OwnKernel(AsyncKernelManager):
    """A kernel of this very interpreter, whatever `python3` kernel the user has installed."""

    def __init__(self, folder: str) -> None:
        """Its Unix sockets are in the folder, so that no port is opened."""
        super().__init__(
            transport="ipc",
            ip=f"{folder}/k",
            connection_file=f"{folder}/kernel.json",
            client_factory=_PromptClient,
        )

    @property
    def kernel_spec(self) -> KernelSpec:
        launch = [sys.executable, "-m", "capflp.pipeline.warm", "capflp.pipeline.kernel"]
        options = ["-f", "{connection_file}", "--HistoryManager.enabled=False"]
        return KernelSpec(argv=launch + options, language="python")

    async def _async_wait(self, pollinterval: float = _PAUSE_IN_MILLISECONDS / 1000) -> None:
        """How Jupyter waits for a killed kernel. If that is renamed, it only takes longer."""
        await super()._async_wait(pollinterval)
