#!/usr/bin/env python3
"""Kills runs at random moments, and checks that no table changes a byte.

    benchmarks/run kills [PLAN ...]      # 204 kills, in about 25 minutes

The kills are shared among three plans of the warm-up, on the disk and on S3. A kill waits for the
first phase that has not had its share, or now and then falls in the start-up, where recovery is.
"""

import os
import random
import re
import socket
import subprocess
import sys
import tempfile
import time
import urllib.request
from collections import Counter
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Optional

ROOT = Path(__file__).resolve().parent.parent
START_UP = "start-up"
KILLS_IN_A_ROW = 34
WELL = """
system { type = expression, coordinates.x { length = 4, start = 1 } }
system.energy = "sum(i, 0, 3, (x[i]^2 - 1)^2)"
tempering { beta = [1, 4], nodes = 5 }
run { walkers = 19, steps = 4003, warm-up = 2000 }
observe { beta = [1, 4], draws = 50 }
samples.every = 499
"""
PLANS = {
    "baoab": WELL + "dynamics.time-step = 0.05",
    "metropolis": WELL + "run { steps = 1003, warm-up = 1000 }",
    "baoab-windows": WELL + "dynamics.time-step = 0.02\ntempering.along.energy {}",
}
LOCAL_ONLY = urllib.request.build_opener(urllib.request.ProxyHandler({}))


@contextmanager
def s3_server(scratch: Path) -> Iterator[str]:
    """Serves the bucket "runs" from memory, on loopback, and yields the endpoint."""
    with socket.create_server(("127.0.0.1", 0)) as free:
        endpoint = f"http://127.0.0.1:{free.getsockname()[1]}"
    settings, log = scratch / "s3proxy.properties", scratch / "s3proxy.log"
    settings.write_text(f"s3proxy.endpoint={endpoint}\ns3proxy.authorization=none\n"
                        "s3proxy.ignore-unknown-headers=true\njclouds.provider=transient\n"
                        "jclouds.identity=unused\njclouds.credential=unused\n")
    command = ["java", "-cp", f"{ROOT}/.ci/s3proxy/target/jars/*", "org.gaul.s3proxy.Main",
               "--properties", str(settings)]
    with log.open("w") as output, subprocess.Popen(command, stdout=output, stderr=output) as server:
        try:
            while "Started" not in log.read_text():
                if server.poll() is not None:
                    sys.exit(log.read_text())
                time.sleep(0.2)
            LOCAL_ONLY.open(urllib.request.Request(f"{endpoint}/runs", method="PUT")).close()
            yield endpoint
        finally:
            server.kill()


def s3_options(endpoint: str) -> list[str]:
    settings = [f"endpoint={endpoint}", "endpoint.region=us-east-1", "path.style.access=true",
                "connection.ssl.enabled=false", "access.key=unused", "secret.key=unused",
                "aws.credentials.provider=org.apache.hadoop.fs.s3a.SimpleAWSCredentialsProvider"]
    return ([f"--jars={jar}" for jar in (ROOT / ".ci/s3a/target/jars").iterdir()]
            + [f"--conf=spark.hadoop.fs.s3a.{setting}" for setting in settings])


def tables(folder: str, endpoint: str) -> dict[str, bytes]:
    if not folder.startswith("s3a://"):
        return {file.name: file.read_bytes() for file in Path(folder).glob("*.csv")}
    prefix = folder.removeprefix("s3a://runs/") + "/"
    listing = LOCAL_ONLY.open(f"{endpoint}/runs?delimiter=/&prefix={prefix}").read().decode()
    return {key.removeprefix(prefix): LOCAL_ONLY.open(f"{endpoint}/runs/{key}").read()
            for key in re.findall(r"<Key>([^<]*\.csv)</Key>", listing)}


def attempt(arguments: list[str], target: Optional[str], delay: float) -> tuple[list[str], bool]:
    """Runs until so long after a phase begins. Returns the phases seen, and whether it ended."""
    environment = {**os.environ, "AWS_EC2_METADATA_DISABLED": "true"}
    with tempfile.TemporaryFile("w+") as log, tempfile.TemporaryDirectory() as scratch:
        # These processes are too short for the optimising compiler to pay.
        environment.update(SPARK_LOCAL_DIRS=scratch,
                           ISST_JAVA_OPTS=f"-XX:TieredStopAtLevel=1 -Djava.io.tmpdir={scratch}")
        process = subprocess.Popen([str(ROOT / "bin/isst"), "run", "--resume", *arguments],
                                   stdout=subprocess.DEVNULL, stderr=log, env=environment)

        def said() -> str:
            return os.pread(log.fileno(), 1 << 20, 0).decode()

        def phases() -> list[str]:
            return list(dict.fromkeys([START_UP, *re.findall(r"(?m)^([a-z]+) +\d+%", said())]))

        while process.poll() is None and target not in phases():
            time.sleep(0.005)
        time.sleep(delay)
        process.kill()
        if process.wait() > 0 or "damaged" in said():
            sys.exit(f"{arguments[:2]} failed:\n{said()}")
        return phases(), process.returncode == 0


def kill_runs(plan: Path, place: str, options: list[str], endpoint: str, quota: int) -> None:
    """Repeats a plan until it has had so many kills."""
    chance = random.Random(1)
    reference = tempfile.mkdtemp(dir=plan.parent)
    order, _ = attempt([str(plan), f"--out={reference}"], None, 0)
    expected = tables(reference, endpoint)
    kills = Counter({phase: 0 for phase in order})
    runs = 0
    while sum(kills.values()) < quota:
        runs += 1
        folder, reached, ended = f"{place}/{plan.stem}-{runs}", 1, False
        while not ended:
            share = quota / len(order)
            target = next((phase for phase in order[reached:] if kills[phase] < share), order[-1])
            # In seconds. Some phases last only a few hundredths.
            delay = (0.5 if target != order[-1] else 1.5) * chance.random() ** 3
            if chance.random() < 0.12:
                target, delay = START_UP, chance.uniform(0.5, 4)
            seconds = 0.05 if target == order[reached] and sum(kills.values()) < quota else 1
            arguments = [str(plan), f"--out={folder}", f"--checkpoint-seconds={seconds}",
                         f"--master=local[{chance.randint(1, 3)}]", *options]
            seen, ended = attempt(arguments, target if sum(kills.values()) < quota else None, delay)
            kills[seen[-1]] += not ended
            reached = max(reached, order.index(seen[-1]))
        if "thermodynamics.csv" not in expected or tables(folder, endpoint) != expected:
            sys.exit(f"{folder}: the tables have changed.")
    counts = ", ".join(f"{phase} {count}" for phase, count in kills.items())
    print(f"| {plan.stem} | {'S3' if options else 'disk'} | {runs} | {counts} |", flush=True)


def main() -> None:
    print("| plan | store | runs | kills, by phase |\n| --- | --- | --- | --- |")
    with tempfile.TemporaryDirectory() as scratch, s3_server(Path(scratch)) as endpoint:
        for name in sys.argv[1:] or PLANS:
            plan = Path(scratch, f"{name}.conf")
            plan.write_text(PLANS[name])
            kill_runs(plan, "s3a://runs", s3_options(endpoint), endpoint, KILLS_IN_A_ROW)
            kill_runs(plan, scratch, [], endpoint, KILLS_IN_A_ROW)
    print("No table changed a byte.")


if __name__ == "__main__":
    main()
