"""With no session, the calls of a process share one engine, which ends with that process."""

import os
import select
import subprocess
import sys
from pathlib import Path

import pytest

import isst
from isst import _engine

SPRINGS = {"system.type": "harmonic", "tempering.beta": [1, 3], "run": {"steps": 200, "walkers": 4}}


def engines():
    return [engine.process.pid for engine in _engine.IDLE]


def test_calls_share_one_engine_even_after_an_error():
    first = isst.run(SPRINGS)
    (engine,) = engines()
    with pytest.raises(isst.InputError):
        isst.run({**SPRINGS, "run.stepz": 1})
    isst.sample(lambda p: -p[0] ** 2, {"x": "normal(0, 1)"}, 100, walkers=4)
    assert isst.run(SPRINGS).table("averages").equals(first.table("averages"))
    assert engines() == [engine]


def test_an_engine_that_has_died_is_replaced():
    isst.run(SPRINGS)
    (engine,) = _engine.IDLE
    engine.process.kill()
    engine.process.wait()
    assert isst.run(SPRINGS).status == "complete"


@pytest.mark.skipif(not hasattr(os, "pidfd_open"), reason="Only Linux can wait for any process.")
@pytest.mark.parametrize("killed", [False, True])
def test_the_engine_ends_with_its_process(killed):
    script = (f"import isst, sys; isst.run({SPRINGS});"
              " print(isst._engine.IDLE[0].process.pid, flush=True); sys.stdin.read()")
    variables = {**os.environ, "PYTHONPATH": str(Path(isst.__file__).parent.parent)}
    with subprocess.Popen([sys.executable, "-c", script], stdin=subprocess.PIPE,
                          stdout=subprocess.PIPE, env=variables) as child:
        engine = os.pidfd_open(int(child.stdout.readline()))
        if killed:
            child.kill()
    try:
        # The limit only keeps a failure from hanging.
        assert select.select([engine], [], [], 300)[0]
    finally:
        os.close(engine)
