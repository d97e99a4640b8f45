"""Functions that no other process can import, stored without cloudpickle."""

import io
import subprocess
import sys
import threading
from pathlib import Path

import pytest

import isst
from isst import _pickling

SOURCES = {
    "recursion": "def f(n): return 1 if n < 2 else n * f(n - 1)",
    "closure": "def make(k):\n  return lambda n, by=4: k * by + n - 4\nf = make(6)",
    "submodule": "import xml.dom\ndef f(n): return xml.dom.Node.TEXT_NODE * 2 * n",
    "comprehension": "k = 4\ndef f(n): return sum([k * i for i in range(n)])",
    "class": "class Model:\n  def __init__(self): self.k = 6\n"
             "  @property\n  def scale(self): return self.k\n"
             "  def __call__(self, n): return self.scale * n\nf = Model()",
}


@pytest.mark.parametrize("kind", SOURCES)
def test_it_works_in_another_process(kind):
    scope = {"__name__": "__main__"}
    exec(SOURCES[kind], scope)
    stream = io.BytesIO()
    _pickling.ByValue(stream).dump(scope["f"])
    printed = subprocess.check_output(
        [sys.executable, "-c", "import pickle, sys; print(pickle.load(sys.stdin.buffer)(4))"],
        input=stream.getvalue(), cwd=Path(isst.__file__).parent.parent)
    assert int(printed) == 24


def test_what_cannot_be_sent_is_refused():
    lock = threading.Lock()
    with pytest.raises(isst.InputError, match="cannot be sent"):
        _pickling.dumps(lambda x: lock)
