"""Runs a large model with bin/isst or with CmdStan, and reads the results."""

import csv
import os
import re
import resource
import shutil
import subprocess
import tempfile
from dataclasses import dataclass
from pathlib import Path

from models import Problem

HERE = Path(__file__).resolve().parent
ISST = HERE.parent.parent / "bin" / "isst"


@dataclass
class Result:
    log_z: float
    error: float
    effective_samples: float
    evaluations: int
    sound: bool


def rows(file: Path) -> list[dict[str, str]]:
    """Reads a CSV file without its comment lines."""
    with open(file, encoding="utf-8", newline="") as lines:
        return list(csv.DictReader(line for line in lines if not line.startswith("#")))


def quietly(*command: object, folder: Path | None = None) -> None:
    subprocess.run([str(word) for word in command], check=True, stdout=subprocess.PIPE, cwd=folder)


def isst(problem: Problem, scratch: Path, *settings: str, cores: str = "*") -> list[Result]:
    """Returns the result of each point of a run."""
    folder = Path(tempfile.mkdtemp(dir=scratch)) / "run"
    options = [word for setting in settings for word in ("--set", setting)]
    options += ["--master", f"local[{cores}]"]
    quietly(ISST, "run", problem.write(scratch), "--out", folder, *options)
    posteriors = [row for row in rows(folder / "thermodynamics.csv") if float(row["beta"]) == 1]
    followed = [
        row
        for row in rows(folder / "averages.csv")
        if float(row["beta"]) == 1 and row["observable"] == problem.followed
    ]
    return [
        Result(
            float(posterior["log_z"]),
            float(posterior["log_z_error"]),
            float(average["ess"]),
            int(counts["evaluations"]),
            counts["averages_verdict"] == counts["log_z_verdict"] == "sound",
        )
        for posterior, average, counts in zip(
            posteriors, followed, rows(folder / "diagnostics.csv"), strict=True
        )
    ]


def cpu_seconds() -> float:
    """Returns the CPU time of all the programs that have ended."""
    usage = resource.getrusage(resource.RUSAGE_CHILDREN)
    return usage.ru_utime + usage.ru_stime


class Stan:
    """A problem's compiled Stan program."""

    def __init__(self, problem: Problem, scratch: Path) -> None:
        self.problem = problem
        self.scratch = scratch
        self.home = Path(os.environ["CMDSTAN"])
        self.program = scratch / problem.stan
        problem.write(scratch)
        if not self.program.exists():
            shutil.copy(HERE / f"{problem.stan}.stan", scratch)
            quietly("make", self.program, folder=self.home)

    def chain(self, seed: int, *options: str) -> Path:
        """Runs a chain with some options of "sample", and returns the file of its draws."""
        draws = self.scratch / f"{self.problem.name}-{seed}.csv"
        quietly(
            self.program, "sample", *options,
            "data", f"file={self.scratch / self.problem.name}.json",
            "random", f"seed={seed}", "output", f"file={draws}",
        )
        return draws

    def effective_samples(self, *chains: Path) -> float:
        summary = self.scratch / "summary.csv"
        name = self.problem.followed_in_stan
        summary.unlink(missing_ok=True)
        quietly(self.home / "bin" / "stansummary", f"--csv_filename={summary}", "-i", name, *chains)
        [followed] = [row for row in rows(summary) if row["name"] == name]
        return float(followed["ESS_bulk"])

    @staticmethod
    def gradients(chain: Path) -> float:
        """Returns the leapfrog steps of the draws that were saved."""
        return sum(float(row["n_leapfrog__"]) for row in rows(chain))

    @staticmethod
    def seconds_of_sampling(chain: Path) -> float:
        text = chain.read_text(encoding="utf-8")
        return float(re.findall(r"([\d.]+) seconds \(Sampling\)", text)[0])
