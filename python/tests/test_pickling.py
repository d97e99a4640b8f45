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
    "dataclass": "from dataclasses import *\n@dataclass\nclass M:\n  j: int\n"
                 "  k: list = field(default_factory=lambda: [3])\n"
                 "f = lambda n: replace(M(1), j=2).j * asdict(M(1))['k'][0] * n",
    "slots": "class M:\n  __slots__ = ('k',)\nm = M()\nm.k = 6\nf = lambda n: m.k * n",
    "named tuple": "import typing\nclass M(typing.NamedTuple):\n  k: int = 6\n"
                   "m = M()\nf = lambda n: m.k * n",
    "enumeration": "import enum\nclass M(enum.Enum):\n  A = 3\n"
                   "  def twice(self): return 2 * self.value\n"
                   "m = M.A\nf = lambda n: (m is M(3)) * m.twice() * n",
    "abstract class": "import abc\nclass B(abc.ABC):\n  @abc.abstractmethod\n  def k(self): ...\n"
                      "class M(B):\n  def k(self): return 6\nf = lambda n: M().k() * n",
    "cache": "import functools\n@functools.cache\ndef f(n): return 1 if n < 2 else n * f(n - 1)",
    "cached property": "import functools\nclass M:\n  @functools.cached_property\n"
                       "  def k(self): return 6\nf = lambda n: M().k * n",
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
