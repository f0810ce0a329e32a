"""Runs a command and measures its wall time and peak memory.

A process starts with the peak memory of its parent, so the command is launched by a fresh, small interpreter that
runs this file as a script.
"""

import json
import os
import subprocess
import sys
import threading
import time
from typing import NamedTuple


class Run(NamedTuple):
    seconds: float
    mebibytes: float
    exit_code: int
    timed_out: bool
    output: str

    def last_line(self) -> str:
        return self.output.strip().rpartition("\n")[2] or f"exit code {self.exit_code}"


def measure(*command: object, limit: float) -> Run:
    """Kills the command after `limit` seconds. The output holds both of its streams."""
    launcher = [sys.executable, "-I", "-S", __file__, str(limit), *map(str, command)]
    return Run(*json.loads(subprocess.check_output(launcher)))


def launch(command: list[str], limit: float) -> Run:
    start = time.perf_counter()
    with subprocess.Popen(command, stdout=subprocess.PIPE, stderr=subprocess.STDOUT, text=True) as process:
        timer = threading.Timer(limit, process.kill)
        timer.daemon = True
        timer.start()
        output = process.stdout.read() if process.stdout else ""
        timer.cancel()
        _, status, usage = os.wait4(process.pid, 0)
        seconds = time.perf_counter() - start
        process.returncode = os.waitstatus_to_exitcode(status)
    mebibytes = usage.ru_maxrss / (2**20 if sys.platform == "darwin" else 2**10)
    return Run(seconds, mebibytes, process.returncode, process.returncode < 0 and seconds >= limit, output)


if __name__ == "__main__":
    print(json.dumps(launch(sys.argv[2:], float(sys.argv[1]))))
