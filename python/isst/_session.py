"""Runs the engine's commands in the JVM of a user's own PySpark session."""

import atexit
import contextlib
import functools
import os
import re
import shutil
import signal
import tempfile
import threading
import time
import zipfile
from collections.abc import Iterator
from pathlib import Path
from typing import Any

from . import _engine
from ._engine import InputError

VECTOR_MODULE = "--add-modules=jdk.incubator.vector"
POLL_SECONDS = 0.03


def configure(builder: Any) -> Any:
    """Adds isst's jar, the JVM's option and this package to a SparkSession.builder, and returns it.

    Call it after the builder's own config(), and before the process has started any session.
    """
    additions = {
        "spark.jars": (",", _engine.jar().as_uri()),
        "spark.submit.pyFiles": (",", str(zipped_package())),
        "spark.driver.extraJavaOptions": (" ", VECTOR_MODULE),
        "spark.executor.extraJavaOptions": (" ", VECTOR_MODULE),
    }
    settings = {**site_defaults(), **getattr(builder, "_options", {})}
    for key, (separator, value) in additions.items():
        given = str(settings.get(key) or "")
        if value not in given:
            builder = builder.config(key, separator.join(filter(None, [given, value])))
    return builder


def site_defaults() -> dict[str, str]:
    """Reads spark-defaults.conf, since a builder's value takes the place of the one there."""
    from pyspark.find_spark_home import _find_spark_home  # type: ignore[import]

    folder = os.environ.get("SPARK_CONF_DIR") or Path(_find_spark_home(), "conf")
    try:
        text = Path(folder, "spark-defaults.conf").read_text("utf-8", "replace")
    except OSError:
        return {}
    text = re.sub(r"(?m)^[ \t]*[#!].*|\\\n[ \t]*", "", text)
    pairs = re.findall(r"(?m)^[ \t]*([\w.]+)[ \t]*[=:]?(.*)", text)
    return {key: re.sub(r"\\(\W)", r"\1", value.strip()) for key, value in pairs}


@functools.cache
def zipped_package() -> Path:
    folder = tempfile.mkdtemp(prefix="isst-package-")
    atexit.register(shutil.rmtree, folder, ignore_errors=True)
    with zipfile.ZipFile(Path(folder, "isst.zip"), "w") as archive:
        for file in _engine.PACKAGE.glob("*.py"):
            archive.write(file, f"isst/{file.name}")
    return Path(folder, "isst.zip")


def require_usable(spark: Any) -> None:
    if ".connect." in type(spark).__module__:
        raise InputError("isst cannot run on Spark Connect, so pass a classic session from"
                         " isst.configure(SparkSession.builder).getOrCreate(), or leave out"
                         " spark=.")
    if not hasattr(spark, "sparkContext"):
        raise InputError(f"spark= takes a SparkSession, not a {type(spark).__name__}.")
    context = spark.sparkContext
    if context._jsc is None:
        raise InputError("This Spark session has been stopped, so start another.")
    # Py4J takes an unknown class for a package.
    if type(context._jvm.isst.spark.cli.SessionCall).__name__ == "JavaPackage":
        raise InputError("This session lacks isst's jar, so restart Python and build the session"
                         " with isst.configure(SparkSession.builder).getOrCreate(), or give"
                         " isst.jar to --jars of spark-submit or pyspark.")


@contextlib.contextmanager
def noting_interrupts() -> Iterator[threading.Event]:
    """Turns the first Ctrl-C into an event.

    PySpark's own handler would cancel all the session's jobs, and may break off a call to Java.
    """
    interrupted = threading.Event()

    def note(*_: object) -> None:
        if interrupted.is_set():
            raise KeyboardInterrupt
        interrupted.set()

    usual = signal.getsignal(signal.SIGINT)
    takes_over = threading.current_thread() is threading.main_thread() and callable(usual)
    if takes_over:
        signal.signal(signal.SIGINT, note)
    try:
        yield interrupted
    finally:
        if takes_over:
            signal.signal(signal.SIGINT, usual)
    if interrupted.is_set():
        raise KeyboardInterrupt


@contextlib.contextmanager
def asking(spark: Any, request: str) -> Iterator[Iterator[str]]:
    """Starts a request, and gives its messages. After Ctrl-C they go on until the run stops."""
    require_usable(spark)
    context = spark.sparkContext
    with noting_interrupts() as interrupted:
        call = context._jvm.isst.spark.cli.SessionCall(context._jsc)

        def messages() -> Iterator[str]:
            while True:
                if interrupted.is_set():
                    call.cancel()
                yield call.newMessages()
                time.sleep(POLL_SECONDS)

        call.start(request)
        try:
            yield messages()
        finally:
            call.cancel()
