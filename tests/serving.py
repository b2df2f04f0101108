"""A workbench of its own, on loopback."""

import re
import subprocess
import sys
from contextlib import contextmanager


@contextmanager
def workbench(folder):
    command = [sys.executable, "-m", "sismica", "serve", "--port", "0", "--no-browser"]
    with subprocess.Popen([*command, "--lang", "en"], cwd=folder, stdout=subprocess.PIPE) as server:
        try:
            yield re.search(r"http://\S+/", server.stdout.readline().decode())[0]
        finally:
            server.terminate()
