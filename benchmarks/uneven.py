"""Measures how much of its rate a run keeps when one of its two executors is 8 times slower."""

import itertools
import os
import re
import signal
import subprocess
import sys
import tempfile
import time
from datetime import datetime
from pathlib import Path

TARGET = Path(__file__).resolve().parent.parent / "spark-jobs" / "target"
SLOWDOWN = 8
SLICE_SECONDS = 0.02
MODEL = """
system { type = curie-weiss, spins = 100 }
tempering.beta = [1, 3]
dynamics.time-step = 0.1
run { walkers = 128, warm-up = 2000, steps = 6000000 }
"""


def submit(home: Path) -> "subprocess.Popen[bytes]":
    """Starts a run on two executors of one core each, with no other settings of Spark's."""
    (home / "jars").symlink_to(TARGET / "spark" / "jars")
    (home / "RELEASE").touch()
    (home / "run.conf").write_text(MODEL)
    variables = {"SPARK_HOME": str(home), "SPARK_SCALA_VERSION": "2.13",
                 "SPARK_LOCAL_IP": "127.0.0.1"}
    return subprocess.Popen(
        ["java", f"@{TARGET}/spark/java.options", "-cp", "jars/*",
         "org.apache.spark.deploy.SparkSubmit", "--master", "local-cluster[2,1,1024]",
         str(TARGET / "isst.jar"), "run", "run.conf", "--out", "run", "--checkpoint-seconds", "10"],
        cwd=home, env={**os.environ, **variables}, stdout=subprocess.DEVNULL,
        stderr=subprocess.DEVNULL)


def executors(driver: int) -> list[int]:
    found = subprocess.run(["pgrep", "-P", str(driver), "-f", "ExecutorBackend"],
                           capture_output=True)
    return list(map(int, found.stdout.split()))


def throttle(driver: "subprocess.Popen[bytes]", log: Path) -> None:
    """Lets one executor run for an eighth of the time, from when both have done a task."""
    while driver.poll() is None and not (log.exists() and both_at_work(log.read_text())):
        time.sleep(0.1)
    victim = executors(driver.pid)[1]
    turns = [(signal.SIGSTOP, (SLOWDOWN - 1) * SLICE_SECONDS), (signal.SIGCONT, SLICE_SECONDS)]
    for message, seconds in itertools.cycle(turns):
        try:
            os.kill(victim, message)
        except ProcessLookupError:
            return
        time.sleep(seconds)


def both_at_work(log: str) -> bool:
    return len(set(re.findall(r"Finished task.*\(executor (\d)\)", log))) == 2


def seconds_of_rounds(is_uneven: bool) -> float:
    """Returns the time from the end of the first round to that of the last."""
    with tempfile.TemporaryDirectory() as home, submit(Path(home)) as driver:
        log = Path(home, "run", "spark.log")
        if is_uneven:
            throttle(driver, log)
        if driver.wait():
            sys.exit(log.read_text())
        ends = [datetime.strptime(stamp, "%Y-%m-%d %H:%M:%S,%f")
                for stamp in re.findall(r"(?m)^(\S+ \S+) INFO Driver: Round", log.read_text())]
        return (ends[-1] - ends[0]).total_seconds()


if __name__ == "__main__":
    even, uneven = seconds_of_rounds(False), seconds_of_rounds(True)
    print(f"Equal executors take {even:.0f} s, and unequal ones {uneven:.0f} s. The run keeps"
          f" {even / uneven:.0%} of its rate, where {(1 + 1 / SLOWDOWN) / 2:.0%} is the most.")
