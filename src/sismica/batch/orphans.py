"""A worker ends with the process that started it, however that one ends."""

import os
import sys
import time
from threading import Thread


def end_with_parent(parent: int) -> None:
    """Call this in a new worker. Otherwise it would finish its job, and then wait for another."""

    def watch() -> None:
        _wait_for_the_end_of(parent)
        os._exit(1)

    Thread(target=watch, daemon=True).start()


def _wait_for_the_end_of(parent: int) -> None:
    if sys.platform == "win32":
        import _winapi

        handle = _winapi.OpenProcess(_winapi.SYNCHRONIZE, False, parent)
        _winapi.WaitForSingleObject(handle, _winapi.INFINITE)
    else:
        while os.getppid() == parent:  # an orphan is given another parent
            time.sleep(0.2)
