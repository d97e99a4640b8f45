"""Runs on a real PySpark session in local mode. Without PySpark these tests are skipped."""

import math
import os
import signal
import subprocess
import sys
import threading
from pathlib import Path

import numpy as np
import pandas
import pytest

import isst

sql = pytest.importorskip("pyspark.sql")

ROOT = Path(__file__).resolve().parent.parent.parent
MEAN = {"system": {"type": "expression", "coordinates.mu.prior": "normal(0, 3)",
                   "log-likelihood": "sum(i, 0, rows - 1, normal_lpdf(y[i], mu, s[i]))"},
        "run": {"steps": 500, "walkers": 8}}
SPRINGS = {"system.type": "harmonic", "tempering.beta": [1, 3], "run.steps": 1000, "run.walkers": 8}
# Keys such as 007 and NA must come back as they were.
SHOPS = pandas.DataFrame({"shop": ["north", "007", "NA", "café, west"] * 6,
                          "y": np.random.default_rng(1).normal(1, 1, 24), "s": 1.0})


def exact_log_z(rows):
    covariance = np.diag(rows.s**2) + 9
    return -(np.linalg.slogdet(2 * np.pi * covariance)[1]
             + rows.y @ np.linalg.solve(covariance, rows.y)) / 2


def tables(run):
    assert "thermodynamics" in run.tables
    return {name: Path(run.folder, f"{name}.csv").read_bytes() for name in run.tables}


def state(session):
    context = session.sparkContext
    properties = ["spark.job.tags", "spark.jobGroup.id", "spark.job.description",
                  "spark.job.interruptOnCancel"]
    return (dict(context.getConf().getAll()), session.conf.getAll,
            context._jsc.hadoopConfiguration().size(),
            list(map(context.getLocalProperty, properties)), signal.getsignal(signal.SIGINT))


@pytest.fixture(scope="module")
def store(tmp_path_factory):
    """The folder behind viewfs://store/runs, which only Hadoop can reach by that name."""
    return tmp_path_factory.mktemp("store")


@pytest.fixture(scope="module")
def session(tmp_path_factory, store):
    builder = (sql.SparkSession.builder.master("local[2]")
               .config("spark.ui.enabled", "false")
               .config("spark.ui.showConsoleProgress", "false")
               .config("spark.sql.shuffle.partitions", 2)
               .config("spark.hadoop.fs.viewfs.mounttable.store.link./runs", store.as_uri()))
    with pytest.MonkeyPatch.context() as patch:
        patch.chdir(tmp_path_factory.mktemp("session"))
        patch.delenv("ISST_HOME", raising=False)
        patch.setenv("SPARK_LOCAL_IP", "127.0.0.1")
        patch.setenv("PYSPARK_PYTHON", sys.executable)
        started = isst.configure(builder).getOrCreate()
    # Spark adds some settings of its own at its first query.
    started.range(1).count()
    yield started
    started.stop()


@pytest.fixture
def spark(session):
    """Every test must leave the session working, and as it was."""
    before = state(session)
    yield session
    assert state(session) == before
    assert session.range(3).count() == 3


def test_a_formula_gives_the_same_bytes_with_no_second_engine(spark, monkeypatch):
    alone = isst.run(MEAN, data=SHOPS)
    monkeypatch.setattr(isst._engine, "borrowed", lambda: pytest.fail("An engine was asked."))
    run = isst.run(MEAN, data=SHOPS, spark=spark)
    assert tables(run) == tables(alone)
    assert abs(run.log_z - exact_log_z(SHOPS)) < 4 * run.log_z_error < 0.5


def test_paths_start_from_pythons_folder(spark):
    SHOPS.to_csv("shops.csv", index=False)
    run = isst.run({**MEAN, "system.data": "shops.csv"}, "out", spark=spark)
    assert run.folder == Path("out").absolute()
    assert abs(run.log_z - exact_log_z(SHOPS)) < 4 * run.log_z_error < 0.5


def test_a_python_function_runs(spark):
    centre = 2
    run = isst.sample(lambda p: -(p[:, 0] - centre) ** 2 / 2, {"x": "normal(0, 3)"}, 500,
                      vectorized=True, walkers=8, spark=spark)
    assert abs(run.log_z + math.log(10) / 2 + centre**2 / 20) < 4 * run.log_z_error < 0.2


def test_the_package_reaches_the_executors(spark):
    place = spark.sparkContext.parallelize([0], 1).map(lambda _: __import__("isst").__file__)
    assert "isst.zip" in place.first()


def test_a_spark_dataframe_is_data(spark):
    run = isst.run(MEAN, data=spark.createDataFrame(SHOPS), spark=spark)
    assert tables(run) == tables(isst.run(MEAN, data=SHOPS, spark=spark))
    assert not list(run.folder.rglob("input-*"))


def test_every_table_of_one_run_becomes_a_spark_dataframe(spark):
    model = {**MEAN, "system.coordinates.m": {"prior": "normal(0, 1)", "length": "levels(shop)"}}
    run = isst.run(model, data=SHOPS, spark=spark)
    for name in run.tables:
        table, frame = run.table(name), run.spark_table(name)
        assert (frame.columns, frame.count()) == (list(table.columns), len(table))
    summary = run.spark_table("summary")
    # As a label, NA means a missing cell.
    assert {row.label for row in summary.collect() if row.label} == set(SHOPS.shop) - {"NA"}


def test_fits_by_group_do_not_depend_on_the_partitions(spark):
    frame = spark.createDataFrame(SHOPS)
    fits = isst.run(MEAN, data=SHOPS, by="shop", spark=spark)
    for data in frame.coalesce(1), frame.repartition(5):
        assert tables(isst.run(MEAN, data=data, by="shop", spark=spark)) == tables(fits)
    assert tables(isst.run(MEAN, data=SHOPS, by="shop")) == tables(fits)

    evidences = fits.table("thermodynamics").query("beta == 1").set_index("shop")
    for shop, rows in SHOPS.groupby("shop"):
        fit = evidences.loc[shop]
        assert abs(fit.log_z - exact_log_z(rows)) < 4 * fit.log_z_error < 0.5
    pandas.testing.assert_frame_equal(fits.spark_table("thermodynamics").toPandas(),
                                      fits.table("thermodynamics"), check_dtype=False)
    for name in fits.tables:
        assert fits.spark_table(name).count() == len(fits.table(name))


def test_a_group_that_fails_is_a_row_with_its_reason(spark):
    data = spark.createDataFrame(SHOPS.assign(s=np.where(SHOPS.shop == "007", -1.0, 1.0)))
    fits = isst.run(MEAN, data=data, by="shop", spark=spark)
    (failed,) = fits.spark_table("diagnostics").where("error <> ''").collect()
    assert failed.shop == "007" and failed.log_z_verdict == "doubtful"
    assert "column 's'" in failed.error and "must be above zero, not -1" in failed.error
    assert set(fits.table("summary").shop) == set(SHOPS.shop) - {"007"}
    assert "4 groups" in repr(fits) and "1 failed" in repr(fits)


@pytest.mark.parametrize("by", [None, "shop"])
def test_results_go_to_a_uri_and_load_from_it(spark, store, by):
    data = spark.createDataFrame(SHOPS)
    local = Path("two words", "é[1]").absolute()
    remote = f"viewfs://store/runs/by-{by}"
    for uri, folder in (local.as_uri(), local), (remote, store / f"by-{by}"):
        isst.run(MEAN, uri, data=data, by=by, spark=spark)
        run = isst.load(uri, spark=spark)
        assert run.table("summary").equals(isst.load(folder).table("summary"))
        assert run.spark_table("summary").count() == len(run.table("summary"))
        assert not list(folder.rglob("input-*"))


def test_bad_input_is_named_and_leaves_no_folder(spark):
    with pytest.raises(isst.InputError, match="shoq"):
        isst.run(MEAN, data=spark.createDataFrame(SHOPS), by="shoq", spark=spark)
    with pytest.raises(isst.InputError, match="^the data: the table has no rows"):
        isst.run(MEAN, data=spark.createDataFrame(SHOPS).limit(0), by="shop", spark=spark)
    with pytest.raises(isst.InputError, match="^the data.*must be above zero"):
        isst.run(MEAN, data=SHOPS.assign(s=-1), spark=spark)
    assert not os.listdir("results")
    with pytest.raises(isst.InputError, match="own settings"):
        isst.run(SPRINGS, master="local[1]", spark=spark)


def test_an_interrupt_stops_a_run_that_then_resumes(spark, capsys):
    over = threading.Event()

    def interrupt():
        while not over.wait(0.1):
            if Path("run/averages.csv").exists():
                signal.pthread_kill(threading.main_thread().ident, signal.SIGINT)
                return

    endless = {"run.steps": 1e10, "run.until": {"quantity": "log_z", "error": 1e-9}}
    threading.Thread(target=interrupt).start()
    try:
        with pytest.raises(KeyboardInterrupt):
            isst.run(SPRINGS, "run", settings=endless, spark=spark)
    finally:
        over.set()
    assert "Continue with isst.resume(" in capsys.readouterr().err
    assert isst.load("run").status == "running"
    # A run that went on would still hold the folder's lock.
    run = isst.resume("run", settings={"run.until.error": 0.1}, spark=spark)
    assert run.status == "complete"
    assert abs(run.log_z + math.log(3) / 2) < 4 * run.log_z_error


def test_configure_keeps_the_jars_and_options_that_are_set(monkeypatch):
    Path("spark-defaults.conf").write_text(
        "# spark.jars old.jar\nspark.jars  site.jar\n"
        "spark.driver.extraJavaOptions=-Da=1 \\\n  -Db=2\n"
        "spark.executor.extraJavaOptions -Dsite=1\n")
    monkeypatch.setenv("SPARK_CONF_DIR", os.getcwd())
    builder = sql.SparkSession.builder.config("spark.executor.extraJavaOptions", "-Down=1")
    options = isst.configure(isst.configure(builder))._options
    vectors = "--add-modules=jdk.incubator.vector"
    assert options["spark.jars"] == f"site.jar,{isst._engine.jar().as_uri()}"
    assert options["spark.driver.extraJavaOptions"] == f"-Da=1 -Db=2 {vectors}"
    assert options["spark.executor.extraJavaOptions"] == f"-Down=1 {vectors}"


def is_one_sentence(text):
    return text.endswith(".") and ". " not in text and "\n" not in text


def test_a_session_without_the_jar_gets_one_sentence():
    script = f"""
import isst, pyspark.sql
spark = pyspark.sql.SparkSession.builder.master("local[1]").config("spark.ui.enabled", "false")
try:
    isst.run({SPRINGS}, spark=spark.getOrCreate())
except isst.InputError as error:
    print(error)
"""
    variables = {**os.environ, "PYTHONPATH": str(ROOT / "python"), "SPARK_LOCAL_IP": "127.0.0.1"}
    printed = subprocess.check_output([sys.executable, "-c", script], env=variables, text=True)
    assert is_one_sentence(printed.strip()) and "isst.configure(" in printed
    assert not Path("results").exists()


def test_a_connect_session_gets_one_sentence():
    # The real class needs gRPC and a server, so this one has only its name.
    connect = type("SparkSession", (), {"__module__": "pyspark.sql.connect.session"})
    with pytest.raises(isst.InputError, match="Spark Connect.*isst.configure") as refusal:
        isst.run(SPRINGS, spark=connect())
    assert is_one_sentence(str(refusal.value))


def test_the_convergence_studies_take_a_session(spark, monkeypatch):
    monkeypatch.syspath_prepend(ROOT / "notebooks")
    import experiments

    assert experiments.complete("figure-8", Path("study"), True, spark) == "ran on the session"
    assert isst.load("study").manifest["configuration"]["run"]["walkers"] == 64
    assert not isst.load("study").table("convergence").empty
    assert experiments.complete("figure-8", Path("study"), True, spark) == "already complete"


def test_the_notebook_gives_the_exact_bayes_factors(tmp_path, monkeypatch):
    import nbformat
    from jupyter_client.kernelspec import KernelSpecManager
    from jupyter_client.manager import AsyncKernelManager
    from nbclient import NotebookClient

    for name, value in {"SPARK_LOCAL_IP": "127.0.0.1", "PYSPARK_PYTHON": sys.executable,
                        "ISST_PICTURES": tmp_path, "TMPDIR": tmp_path}.items():
        monkeypatch.setenv(name, str(value))
    notebook = nbformat.read(ROOT / "notebooks" / "groups.ipynb", as_version=4)
    notebook.cells.append(nbformat.v4.new_code_cell(
        "table.to_csv(Path(tempfile.gettempdir(), 'table.csv'))\n"
        "frame.toPandas().to_csv(Path(tempfile.gettempdir(), 'stars.csv'))\n"
        "spark.stop()"))
    # With no installed kernels to choose from, Jupyter starts this very Python.
    kernels = AsyncKernelManager(kernel_spec_manager=KernelSpecManager(kernel_dirs=[]))
    client = NotebookClient(notebook, kernels, resources={"metadata": {"path": ROOT / "notebooks"}})
    client.execute(cleanup_kc=True)
    nbformat.write(notebook, "groups.ipynb")
    assert Path("groups.png").exists()

    # The times are centred, so the slope is independent of the level. The noise is 0.5.
    stars, table = pandas.read_csv("stars.csv"), pandas.read_csv("table.csv", index_col="star")
    sums = stars.assign(tt=stars.t**2, ty=stars.t * stars.brightness).groupby("star").sum() / 0.25
    exact = (sums.ty**2 / (1 + sums.tt) - np.log(1 + sums.tt)) / 2
    assert len(table) == 24 and (table.error < 0.1).all()
    assert ((table.log_bayes_factor - exact).abs() < 4 * table.error).all()
