"""Run `LIMIT COMMAND...` with its output on standard error, and print what it took.

A child's peak memory starts from its parent's, so the parent is this tiny process.
"""

import os
import signal
import sys
import time

if __name__ == "__main__":
    limit, command = float(sys.argv[1]), sys.argv[2:]
    start = time.perf_counter()
    child = os.posix_spawnp(
        command[0], command, os.environ, file_actions=[(os.POSIX_SPAWN_DUP2, 2, 1)]
    )
    signal.signal(signal.SIGALRM, lambda *_: os.kill(child, signal.SIGKILL))
    signal.setitimer(signal.ITIMER_REAL, limit)
    _, status, usage = os.wait4(child, 0)
    signal.setitimer(signal.ITIMER_REAL, 0)
    megabytes = usage.ru_maxrss / (2**20 if sys.platform == "darwin" else 2**10)
    print(time.perf_counter() - start, megabytes, os.waitstatus_to_exitcode(status))
