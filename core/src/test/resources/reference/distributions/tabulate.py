"""Writes values.csv: log densities, masses, tails and special functions, with their gradients.

Run `python3 tabulate.py > values.csv`. It needs mpmath, and takes a few minutes. The formulas are
the textbook ones, with enough digits to survive their cancellation. A row has a function's name,
its arguments, its value, and its derivative in each argument, which is 0 for a whole number.
A derivative is NaN if it is too small for a quadrature to resolve. The grids avoid the points
where a value or a derivative passes through zero, since a relative error has no meaning there.
"""

import math
from itertools import product

from mpmath import mp, mpf
from mpmath import atan, besseli, cos, erf, erfc, exp, expm1, log, log1p, loggamma, pi, quad, sqrt

DIGITS = 700
QUADRATURE_DIGITS = 70
SHAPES = [1e-16, 1e-3, 0.3, 1, 2.5, 47, 990, 3e4, 1e9, 1e16]
DEVIATIONS = [-40, -37, -6, -0.7, 0.01, 1.3, 9, 37, 40]
LOGITS = [-1e16, -800, -690, -40, -2.2, 1e-9, 0.9, 40, 690, 1e16]
CHANCES = [1e-300, 1e-16, 0.013, 0.3, 0.5 + 1e-13, 0.93, 1 - 1e-16]
COUNTS = [0, 1, 7, 100, 6000, 9000, 1e6 + 1, 1e12, 1e16]


def lbeta(a, b):
    return loggamma(a) + loggamma(b) - loggamma(a + b)


def lchoose(n, k):
    return loggamma(n + 1) - loggamma(k + 1) - loggamma(n - k + 1)


def logs(smaller, is_lower):
    """Returns the logarithms of the lower and upper tails, given one of them."""
    return (log(smaller), log1p(-smaller))[::1 if is_lower else -1]


def peak_integral(log_density, start, end, width):
    """Integrates a density that falls from `start` towards `end`, on the scale of `width`."""
    reach = min(abs(end - start), 200 * width) * mp.sign(end - start)
    top = log_density(start)
    cuts = [0, 0.01, 0.03, 0.1, 0.3, 1]
    area = quad(lambda u: exp(log_density(start + u * reach) - top), cuts, method="gauss-legendre")
    return area * abs(reach) * exp(top)


def bell_tails(log_density, y, slope, curvature):
    """Returns the log tails of a log-concave density whose peak is narrow."""
    width = 1 / (abs(slope) + 5 * sqrt(curvature))
    return logs(peak_integral(log_density, y, -mp.inf * mp.sign(slope), width), slope > 0)


def fraction(term):
    """Evaluates 1 / (1 + term(1) / (1 + term(2) / ...)) to 100 digits."""
    value, c, d, n = mpf(1), mpf(1), mpf(0), 0
    while n < 4 or abs(c * d - 1) > mpf(10) ** -100 or n % 2 == 0:
        n += 1
        d, c = 1 / (1 + term(n) * d), 1 + term(n) / c
        value *= c * d
    return 1 / value


def beta_tails(x, a, b):
    if min(a, b) > 1e4:
        constant = lbeta(a, b)
        return bell_tails(lambda y: a * y - (a + b) * log1p(exp(y)) - constant,
                          log(x / (1 - x)), a - (a + b) * x, (a + b) * x * (1 - x))
    if x > (a + 1) / (a + b + 2):
        return beta_tails(1 - x, b, a)[::-1]
    if max(a, b) < 1e3:
        return logs(mp.betainc(a, b, 0, x, regularized=True), True)

    def term(n):  # DLMF 8.17.23, since mpmath's series does not converge here.
        m = n // 2
        return x * (-(a + m) * (a + b + m) if n % 2 else m * (b - m)) / ((a + n - 1) * (a + n))
    return logs(exp(a * log(x) + b * log1p(-x) - lbeta(a, b)) / a * fraction(term), True)


def gamma_tails(x, a):
    if a > 1e4:
        constant = loggamma(a)
        return bell_tails(lambda y: a * y - exp(y) - constant, log(x), a - x, x)
    is_lower = x < 2 * a + 50
    ends = (0, x) if is_lower else (x, mp.inf)
    return logs(mp.gammainc(a, *ends, regularized=True), is_lower)


def von_mises(x, mu, kappa):
    return kappa * cos(x - mu) - log(2 * pi * besseli(0, kappa))


def von_mises_tails(x, mu, kappa):
    constant = log(2 * pi * besseli(0, kappa))

    def arc(low, high):
        turns = [mu + k * pi for k in range(-9, 10)]
        cuts = [low] + [turn for turn in turns if low < turn < high] + [high]
        pieces = [sorted(ends, key=lambda y: -cos(y - mu)) for ends in zip(cuts, cuts[1:])]
        return sum(peak_integral(lambda y: kappa * cos(y - mu) - constant, top, end,
                                 1 / (kappa * abs(mp.sin(top - mu)) + 5 * sqrt(kappa)))
                   for top, end in pieces)
    lower = arc(-pi, x)
    return logs(lower, True) if lower < 0.5 else logs(arc(x, pi), False)


def normal_tails(z):
    return logs(erfc(abs(z) / sqrt(2)) / 2, z < 0)


def student_tails(z, nu):
    return logs(exp(beta_tails(nu / (nu + z * z), nu / 2, mpf(0.5))[0]) / 2, z < 0)


def hazard_tails(hazard):
    return (log(-expm1(-hazard)) if hazard < 1 else log1p(-exp(-hazard))), -hazard


def normal(z, sd):
    return -z * z / 2 - log(sd * sqrt(2 * pi))


def gamma(x, a, b):
    return a * log(b) - loggamma(a) + (a - 1) * log(x) - b * x


def student(x, nu, centre, scale):
    z = (x - centre) / scale
    return -lbeta(nu / 2, 0.5) - log(scale * sqrt(nu)) - (nu + 1) / 2 * log1p(z * z / nu)


def binomial_logit(k, n, logit):
    return lchoose(n, k) - k * log1p(exp(-logit)) - (n - k) * log1p(exp(logit))


def poisson(k, rate):
    return k * log(rate) - rate - loggamma(k + 1)


def negative_binomial(k, mu, phi):
    return lchoose(k + phi - 1, k) - k * log1p(phi / mu) - phi * log1p(mu / phi)


def around(mean, sd, upper=math.inf):
    """Returns points at a range of standard deviations, and near the ends of the support."""
    points = [mean + z * sd for z in (-37, -0.7, 0.01, 1.3, 40)] + [1e-300, 0.6, 680, 2e16]
    return [x for x in dict.fromkeys(points + [1 - 1e-16] * (upper == 1)) if 0 < x < upper]


def located(deviations):
    return [(centre + z * scale, centre, scale) for z in deviations
            for centre, scale in [(0.4, 1.7), (0, 1e-16), (-3e15, 1e16)]]


def continuous():
    """Yields each family's name, log density, log tails and grid."""
    yield ("uniform", lambda x, a, b: -log(b - a), lambda x, a, b: logs((x - a) / (b - a), True),
           [(1e-300, 0, 3), (-1e-300, -3, 0), (0.2, -1, 4), (3, -1, 4), (1e16 - 2, 1, 1e16)])
    yield ("loguniform", lambda x, a, b: -log(x * log(b / a)),
           lambda x, a, b: logs(log(x / a) / log(b / a), True),
           [(0.3, 0.01, 20), (2, 1e-300, 1e300), (1e16 - 2, 1, 1e16), (1e16 + 2, 1e16, 1e16 + 6)])
    yield ("normal", lambda x, m, s: normal((x - m) / s, s),
           lambda x, m, s: normal_tails((x - m) / s), located(DEVIATIONS + [-1e16, 1e16]))
    yield ("lognormal", lambda x, m, s: normal((log(x) - m) / s, s) - log(x),
           lambda x, m, s: normal_tails((log(x) - m) / s),
           [(math.exp(m + z * s), m, s) for z in DEVIATIONS
            for m, s in [(0.4, 1.7), (36.8, 0.02), (36.8, 1e-14), (0, 1e-16), (-5, 15)]])
    heavy = located([-1e16, -690, -40, -0.7, 1e-12, 1.3, 40, 690, 1e16])
    yield ("cauchy", lambda x, m, s: student(x, mpf(1), m, s),
           lambda x, m, s: logs(atan(s / abs(x - m)) / pi, x < m), heavy)
    yield ("laplace", lambda x, m, s: -abs(x - m) / s - log(2 * s),
           lambda x, m, s: logs(exp(-abs(x - m) / s) / 2, x < m), heavy)
    yield ("student_t", student, lambda x, nu, m, s: student_tails((x - m) / s, nu),
           [(0.4 + 1.7 * z, nu, 0.4, 1.7) for nu in SHAPES
            for z in [-1e16, -37, -0.7, 1e-12, 1.3, 3, 40]])
    yield ("exponential", lambda x, r: log(r) - r * x, lambda x, r: hazard_tails(r * x),
           list(product([1e-300, 1e-16, 0.019, 0.021, 0.7, 40, 690, 1e16], [2e-16, 1, 3e16])))
    yield ("weibull", lambda x, a, s: log(a / x) + a * log(x / s) - (x / s) ** a,
           lambda x, a, s: hazard_tails((x / s) ** a),
           [(s * math.exp(max(-600, min(600, h / a))), a, s) for h in [-690, -4, 0.7, 6.5, 37]
            for a, s in product([1e-16, 0.3, 1, 14, 1e16], [1.9, 1e16])
            if (h / a < 1e2 or s < 2) and abs(h / a) > 1e-16])
    yield ("gamma", gamma, lambda x, a, b: gamma_tails(b * x, a),
           [(x / b, a, b) for a in SHAPES for x in around(a, a ** 0.5)
            for b in [1 if a == 1 else 0.3]] + [(1 + 1e-8, 1e16, 1e16), (1e-300, 2, 1e-16)])
    yield ("inv_gamma", lambda x, a, b: gamma(1 / x, a, b) - 2 * log(x),
           lambda x, a, b: gamma_tails(b / x, a)[::-1],
           [(0.3 / x, a, 0.3) for a in SHAPES for x in around(a, a ** 0.5)])
    few = [1e-16, 0.02, 1, 2.5, 990, 3e4, 1e16]
    yield ("beta", lambda x, a, b: (a - 1) * log(x) + (b - 1) * log1p(-x) - lbeta(a, b), beta_tails,
           [(x, a, b) for a, b in list(product(few, few)) + [(1e16, 3e15 + 1), (9e3, 8e3)]
            for x in around(a / (a + b), (a * b / (a + b + 1)) ** 0.5 / (a + b), 1)])
    yield ("von_mises", von_mises, von_mises_tails,
           [(x, mu, k) for k in [1e-16, 0.7, 24, 26, 340, 1e16] for mu in [-2.9, -0.1, 0.6, 7.5]
            for x in [-3.14159265358979, -1.9, 3.1, mu - 0.7 / k ** 0.5, mu + 37 / k ** 0.5]
            if abs(x) < math.pi])


def discrete():
    """Yields each function's name, definition, grid and number of whole arguments."""
    yield ("discrete_range_lpmf", lambda k, a, b: -log(b - a + 1),
           [(2, 2, 2), (0, -3, 4), (5, 0, 1e16)], 3)
    yield ("bernoulli_lpmf", lambda k, p: log(p) if k else log1p(-p),
           list(product([0, 1], CHANCES)), 1)
    yield ("bernoulli_logit_lpmf", lambda k, x: binomial_logit(k, 1, x),
           list(product([0, 1], LOGITS)), 1)
    pairs = [(k, n) for k, n in product(COUNTS, [1, 9, 2e4, 3e12, 1e16, 3e16]) if k <= n]
    trials = [(k, n, p) for k, n in pairs + [(1e16 - 100, 1e16), (4e15 + 1, 3e16)]
              for p in around(k / n, (k * (n - k) / n + 1) ** 0.5 / n, 1)]
    yield ("binomial_lpmf", lambda k, n, p: binomial_logit(k, n, log(p / (1 - p))), trials, 2)
    yield ("binomial_logit_lpmf", binomial_logit,
           [(k, n, math.log(p / (1 - p))) for k, n, p in trials]
           + [(k, 9, x) for k, x in product([0, 4, 9], LOGITS)], 2)
    rates = [(k, rate) for k in COUNTS for rate in around(k, (k + 1) ** 0.5)]
    yield "poisson_lpmf", poisson, rates, 1
    yield ("poisson_log_lpmf", lambda k, x: poisson(k, exp(x)),
           [(k, math.log(rate)) for k, rate in rates] + [(3, -1e16)], 1)
    means = [(k, mu, phi) for k, phi in product([0, 2, 7, 6000, 9000, 1e16], [1e-16, 0.3, 47, 1e16])
             for mu in around(k, (k + 1 + k * k / phi) ** 0.5)]
    yield "neg_binomial_2_lpmf", negative_binomial, means, 1
    yield ("neg_binomial_2_log_lpmf", lambda k, x, phi: negative_binomial(k, exp(x), phi),
           [(k, math.log(mu), phi) for k, mu, phi in means] + [(3, 800, 2), (3, -800, 2)], 1)


def special():
    line = [(x,) for x in [-1e16, -40, -37, -5.9, -0.7, -1e-300, 1e-16, 0.3, 3, 6.1, 26, 40, 1e16]]
    yield "erf", erf, line
    yield "erfc", erfc, line
    yield "Phi", mp.ncdf, line
    yield "inv_logit", lambda x: 1 / (1 + exp(-x)), [(x,) for x in LOGITS]
    yield "logit", lambda p: log(p / (1 - p)), [(p,) for p in CHANCES]
    yield "log1m", lambda p: log1p(-p), [(p,) for p in CHANCES + [-1e-300, -0.7, -1e16]]
    yield "lgamma", loggamma, [(x,) for x in SHAPES + [1e-300, 1 + 1e-15, 1.46, 2 - 1e-15, 11.9]]
    yield "lbeta", lbeta, list(product(SHAPES + [1e-200], repeat=2))
    sizes = [1e-16, 0.09, 0.11, 1, 2.5, 100, 1e9, 3e15, 1e16 - 2, 1e16]
    yield "lchoose", lchoose, [(n, k) for n, k in product(sizes, [0] + sizes) if k <= n]


def rows(names, function, point, whole=0, digits=DIGITS):
    """Prints a row for each of a function's results, with central differences for the gradient."""
    with mp.workdps(digits):
        at = [mpf(float(x)) for x in point]
        columns = [function(*at)] + [[0] * len(names)] * whole
        for i in range(whole, len(at)):
            step = (abs(at[i]) or mpf(10) ** -300) * mpf(10) ** -min(50, digits // 2)
            moved = [function(*at[:i], at[i] + s, *at[i + 1:]) for s in (step, -step)]
            noise = 1e-55 if digits == QUADRATURE_DIGITS else 0
            columns.append([(ahead - behind) / (2 * step)
                            if abs(ahead - behind) >= noise * abs(ahead) else mp.nan
                            for ahead, behind in zip(*moved)])
    for name, results in zip(names, zip(*columns)):
        cells = [repr(float(x)) for x in point] + ["%.14g" % float(x) for x in results]
        print(name, ",".join(cells).replace("inf", "Infinity").replace("nan", "NaN"), sep=",")


def main():
    for name, density, tails, grid in continuous():
        for point in grid:
            rows([name + "_lpdf"], lambda *x: [density(*x)], point)
            shapes = {"gamma": point[1:2], "inv_gamma": point[1:2], "beta": point[1:]}.get(name)
            by_quadrature = name == "von_mises" or (shapes and min(shapes) > 1e4)
            rows([name + "_lcdf", name + "_lccdf"], tails, point,
                 digits=QUADRATURE_DIGITS if by_quadrature else DIGITS)
    for name, function, grid, whole in [*discrete(), *[(*row, 0) for row in special()]]:
        for point in grid:
            rows([name], lambda *x: [function(*x)], point, whole)


if __name__ == "__main__":
    main()
