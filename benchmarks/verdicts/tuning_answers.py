"""The answers to the problems in tuning/ that have no closed form."""

import numpy as np
from scipy import special
from scipy.stats import cauchy, halfcauchy, invgamma, norm
from scipy.stats import t as student

from integrals import (
    Answers, Array, integrate, linear_model, mean_field, midpoints, normal_groups, ring, tempered
)
from problem_files import columns, parameter


def eggbox() -> Answers:
    x, _ = midpoints(0, 10 * np.pi, 1500)
    likelihood = (2 + np.outer(np.cos(x / 2), np.cos(x / 2))) ** 5
    return integrate(likelihood - 2 * np.log(x.size), x=x)


def half_cauchy_groups(y: Array, se: Array | float) -> Answers:
    u, log_step = midpoints(-30, 12, 4000)
    tau = np.exp(u)
    evidence, mu = normal_groups(y, se, tau, 5)
    return integrate(evidence + halfcauchy.logpdf(tau, 0, 5) + u + log_step, tau=tau, mu=mu)


def eight_schools() -> Answers:
    path = "../evidence/eight-schools.conf"
    return half_cauchy_groups(parameter(path, "y"), parameter(path, "se"))


def hierarchy() -> Answers:
    return half_cauchy_groups(parameter("tuning/hierarchy.conf", "y"), 1)


def vague_variance() -> Answers:
    u, log_step = midpoints(-15, 30, 4000)
    s = np.exp(u / 2)
    evidence, _ = normal_groups(parameter("tuning/vague-variance.conf", "y"), 1, s, 10)
    return integrate(evidence + invgamma.logpdf(s**2, 0.001, scale=0.001) + u + log_step, s=s)


def funnel() -> Answers:
    v, log_step = midpoints(-25, 15, 200_000)
    y = parameter("tuning/funnel.conf", "y")
    evidence = norm.logpdf(y[:, None], 0, np.sqrt(np.exp(v) + 0.25)).sum(axis=0)
    return integrate(evidence + norm.logpdf(v, 0, 3) + log_step, v=v, neck=v < -5)


def shells() -> Answers:
    """The prior's edge cuts off under 10⁻¹⁰ of either shell."""
    r, log_step = midpoints(1, 3, 1000)
    sphere = np.log(2 * np.pi**5 / special.gamma(5) * r**9)
    log_mass = np.log(2 / 12**10) + sphere + norm.logpdf(r, 2, 0.1) + log_step
    return integrate(log_mass) | {"x_0": 0}


def log_gamma() -> Answers:
    x, log_step = midpoints(0, 1, 100_000)
    skewed = [30 * (x - c) - np.exp(30 * (x - c)) + np.log(30) for c in (1 / 3, 2 / 3)]
    bell = [norm.logpdf(x, c, 1 / 30) for c in (1 / 3, 2 / 3)]
    pairs = [np.logaddexp(a, b) - np.log(2) for a, b in (skewed, bell)]
    each = [integrate(f + log_step, x=x) for f in pairs + 4 * [skewed[1], bell[1]]]
    return {"log_z": sum(one["log_z"] for one in each), "x_0": each[0]["x"], "x_1": each[1]["x"]}


def regression() -> Answers:
    y, *covariates = columns("../evidence/regression.csv")
    u, log_step = midpoints(-4, 4, 2000)
    evidence, b = linear_model(np.column_stack([np.ones_like(y), *covariates]), y, np.exp(u), 100)
    return integrate(evidence + norm.logpdf(u, 0, 2) + log_step, b_1=b[:, 1], log_sigma=u)


def sinusoids(frequencies: Array, t: Array, *others: Array) -> Array:
    """Returns a design matrix for each frequency: a sine, a cosine and any other columns."""
    phase = 2 * np.pi * np.outer(frequencies, t)
    return np.stack(np.broadcast_arrays(np.sin(phase), np.cos(phase), *others), axis=-1)


def period_search() -> Answers:
    t, y = columns("tuning/period-search.csv")
    f, log_step = midpoints(0.001, 2, 199_900)
    designs = (sinusoids(part, t, np.ones_like(t)) for part in np.array_split(f, 20))
    evidence = np.concatenate([linear_model(design, y, 2, 10)[0] for design in designs])
    return integrate(evidence - np.log(f * np.log(2000)) + log_step, long=f < 0.5)


def period_weak() -> Answers:
    t, y = columns("tuning/period-weak.csv")
    f, _ = midpoints(0.01, 1.5, 50_000)
    evidence, _ = linear_model(sinusoids(f, t, np.ones_like(t), t / 100), y, 1.5, 3)
    return integrate(evidence - np.log(f.size), f=f)


def period_strong() -> Answers:
    t, y = columns("tuning/period-strong.csv")
    f, log_step = midpoints(0.01, 1, 70_000)
    s = np.exp(midpoints(np.log(0.5), np.log(20), 40)[0])
    designs = (sinusoids(part, t)[:, None] for part in np.array_split(f, 20))
    evidence = np.concatenate([linear_model(design, y, s, 10)[0] for design in designs])
    period = 1 / f[:, None]
    return integrate(evidence + np.log(period / np.log(100) / s.size) + log_step, P=period, s=s)


def mixture_labels() -> Answers:
    mu, log_step = midpoints(-9, 9, 120)
    a, b, c = np.meshgrid(mu, mu, mu, indexing="ij", sparse=True)
    log_mass = sum(norm.logpdf(each, 0, 5) + log_step for each in (a, b, c))
    for y in parameter("tuning/mixture-labels.conf", "y"):
        log_mass = log_mass + np.log(sum(norm.pdf(y, each, 0.7) for each in (a, b, c)) / 3)
    return integrate(log_mass, highest=np.maximum(np.maximum(a, b), c)) | {"first": 1 / 3}


def signs() -> Answers:
    b, log_step = midpoints(-30, 30, 20_000)
    variance = 9 * b**2 + 0.04
    evidence = norm.logpdf([[4], [-3]], 0, np.sqrt(variance)).sum(axis=0)
    log_mass = evidence + norm.logpdf(b, 1, 3) + log_step
    return integrate(log_mass, positive=b > 0, a=4 * 9 * b / variance)


def rastrigin() -> Answers:
    x, _ = midpoints(-4.5, 4.5, 9000)
    energy = x**2 / 8 - 10 * np.cos(2 * np.pi * x)
    one = integrate(-energy - np.log(x.size), central=abs(x) < 0.5, energy=energy)
    return one | {"log_z": 3 * one["log_z"], "energy": 3 * one["energy"]}


def heavy_tails() -> Answers:
    u, log_step = midpoints(-20, 20, 8000)
    x = np.sinh(u)
    log_mass = student.logpdf(2, 3, x) + cauchy.logpdf(x, 0, 30) + np.log(np.cosh(u)) + log_step
    one = integrate(log_mass, x_0=x, square=x**2)
    return one | {"log_z": 5 * one["log_z"]}


def torsions() -> Answers:
    t, _ = midpoints(-np.pi, np.pi, 200)
    site, bond = np.cos(3 * t) + 0.2 * np.cos(t), -0.3 * np.cos(t[:, None] - t)
    return tempered(lambda beta: ring(site, bond, 5, beta, trans=-np.cos(t)), 0.5, 5)


def rotor_ring() -> Answers:
    t, _ = midpoints(-np.pi, np.pi, 100)
    return tempered(lambda beta: ring(np.zeros_like(t), -np.cos(t[:, None] - t), 24, beta), 1, 5)


def phi4_ring() -> Answers:
    f, _ = midpoints(-3, 3, 200)
    site, bond = (f**2 - 1) ** 2 - 0.01 * f, (f[:, None] - f) ** 2 / 2
    return tempered(lambda beta: ring(site, bond, 16, beta, m=f), 1, 4)


def double_well() -> Answers:
    x, _ = midpoints(-3, 3, 6000)
    v = (x**2 - 1) ** 2 + 0.02 * x
    return tempered(lambda beta: integrate(-beta * v, right=x > 0, energy=v), 1, 30)


def barrier_windows() -> Answers:
    x, _ = midpoints(-2, 2, 4000)
    v = 25 * (x**2 - 1) ** 2 + 1.5 * x
    return integrate(-v - x / 2, right=x > 0, energy=v + 0.5)


def magnet() -> Answers:
    return mean_field(lambda m: -40 * (m**2 / 2 + 0.01 * m), 40, 1, 3)


def quartic_magnet() -> Answers:
    return mean_field(lambda m: -30 * m**4, 30, 1.5, 2.2)
