"""Every formula against dense matrices, and against its own SymPy form."""

import itertools
import random
from fractions import Fraction

import mpmath
import pytest
import sympy
from flint import arb, arb_mat, ctx

import paper_repro as pr
from paper_repro.formulas import sides
from paper_repro.formulas.arguments import INDICES
from paper_repro.formulas.catalogue import STATEMENTS
from paper_repro.formulas.statement import value_of
from paper_repro.oracle import information, matrices, traces
from paper_repro.oracle.dense_grid import form_moments

DIGITS = 50
IDENTITIES = [key for key, statement in STATEMENTS.items() if not statement.remainder]
EXPANSIONS = [key for key in STATEMENTS if key not in IDENTITIES]


def draw(key, seed, sizes=range(5, 14)):
    """Arguments in the formula's range. Every number is a float too."""
    statement, rng = STATEMENTS[key], random.Random(f"{key} {seed}")
    names = [name for name in statement.arguments if name in INDICES]

    def theta():
        values = tuple(Fraction(rng.randint(4, 300), 32) for _ in range(3))
        return values if statement.per_axis else values[0]

    reals = {"theta": theta(), "theta_tilde": theta(), "phi": Fraction(rng.randint(1, 40), 8)}
    reals["z"] = Fraction(rng.choice([-7, -3, 1, 5]), 8)
    while True:
        n = rng.choice(sizes)
        indices = {name: rng.randint(1, rng.choice([3, n])) for name in names} | {"n": n}
        indices |= {name: rng.choice([indices[name], n, n - 1]) for name in names if name in "jm"}
        if value_of(statement.range(printed=False), indices | {"d": 3}):
            return {name: (reals | indices)[name] for name in statement.arguments}


def flat(value):
    return list(itertools.chain(*value.tolist())) if hasattr(value, "tolist") else [value]


def assert_same(first, second, digits=DIGITS):
    with mpmath.workdps(2 * DIGITS):
        for one, other in zip(flat(first), flat(second), strict=True):
            other = (
                mpmath.mpf(other.mid().str(90, radius=False)) if isinstance(other, arb) else other
            )
            assert abs(one - other) <= abs(other) * mpmath.mpf(10) ** -digits


@pytest.mark.parametrize("key", IDENTITIES)
def test_an_identity_agrees_with_dense_matrices(key):
    formula = pr.formula(key)
    for seed in range(12):
        at = draw(key, seed)
        assert_same(formula.evaluate(digits=DIGITS, **at), formula.exact(digits=DIGITS, **at))


@pytest.mark.parametrize("key", STATEMENTS)
def test_the_closed_route_agrees_with_the_dense_one(key, monkeypatch):
    formula = pr.formula(key)
    for seed in range(3):
        at = draw(key, seed, sizes=range(16, 24))
        dense = formula.exact(digits=DIGITS, **at)
        with monkeypatch.context() as patch:
            patch.setattr(sides, "DENSE_UP_TO", 0)
            closed = formula.exact(digits=DIGITS, **at)
        assert (dense.route, closed.route) == ("dense", "closed form") or STATEMENTS[key].route
        assert_same(closed, dense)


@pytest.mark.parametrize("printed", [False, True])
@pytest.mark.parametrize("key", STATEMENTS)
def test_the_sympy_form_has_the_same_value(key, printed):
    formula = pr.formula(key)
    if printed and not formula.is_repaired:
        assert formula.sympy(printed=True) == formula.sympy()
        return
    expression = formula.sympy(printed=printed)
    definitions = formula._symbolic(printed, 3)[1]
    for seed in range(4):
        at = draw(key, seed, sizes=range(5, 9))
        values = {name: value for name, value in at.items() if not isinstance(value, tuple)}
        if isinstance(at["theta"], tuple):
            values |= {f"theta_{t}": value for t, value in enumerate(at["theta"], start=1)}
            values |= {"d": 3, "theta_t": at["theta"][at.get("t", 1) - 1]}
        values = {
            sympy.Symbol(name): sympy.Integer(value)
            if name in (*INDICES, "d")
            else sympy.Float(sympy.Rational(value), 150)
            for name, value in values.items()
        }
        # From the inside out, so that every definition is a number by the time it is used.
        for symbol, meaning in reversed(definitions.items()):
            values[symbol] = put(meaning, values)
        found = put(expression, values).evalf(150)
        with mpmath.workdps(150):
            numbers = mpmath.matrix([mpmath.mpf(entry) for entry in flat(found)])
        assert_same(numbers, formula.evaluate(digits=DIGITS + 2, printed=printed, **at))


def put(expression, values):
    free = {key: value for key, value in values.items() if key in expression.free_symbols}
    expression = expression.xreplace(free).doit()
    for key, value in values.items():
        if isinstance(value, sympy.Lambda):
            expression = expression.replace(key, value)
    return expression


@pytest.mark.parametrize("key", ["theorem-1", "proposition-1", "theorem-5/expansion"])
def test_the_definitions_go_in_in_one_pass(key):
    formula = pr.formula(key)
    at = {"theta": 2, "n": 6, "m": 6}
    for expression in (
        formula.sympy().subs(list(formula.definitions.items())),
        formula.sympy(spelled_out=True),
    ):
        assert float(expression.subs(at).doit().evalf(30)) == pytest.approx(
            float(formula.evaluate(theta=2, n=6)), rel=1e-14, abs=0
        )


@pytest.mark.parametrize("key", EXPANSIONS)
def test_an_expansion_has_its_stated_remainder(key):
    statement = STATEMENTS[key]
    at = draw(key, 0, sizes=[12])
    sizes = [12, 24] if "sqrt3" in statement.remainder else [4000, 8000]
    if statement.route == "dense":
        sizes = [30, 60]
        at |= {"theta": (1, 2, 1), "theta_tilde": (1.1, 2, 0.9)} if statement.per_axis else {}
        at |= {} if statement.per_axis else {"theta": 1, "theta_tilde": 1.1}
    if key in ("theorem-6", "theorem-7"):
        at |= {"i": 3, "j": 1 if key == "theorem-6" else 4}
    table = pr.formula(key).compare(**at | {"n": sizes})
    orders = table[table.n == sizes[1]].repaired_order.dropna()
    stated = {"w^2": 2, "n^{-2}": 2, "n^{-1}": 1, "1": 0, "n^{d-2}": -1, "n^{-d}": 3}
    if statement.remainder in stated:
        assert list(orders) == pytest.approx([stated[statement.remainder]] * len(orders), abs=0.2)
        assert len(orders)
    else:
        assert table.repaired_error.iloc[-1] < 1e-20


def test_left_sides_are_those_of_the_oracle_that_checks_the_claims():
    def exact(key, **at):
        return pr.formula(key).exact(digits=DIGITS, n=n, **at)

    n, theta, other = 9, 1.5, 0.75
    with ctx.workprec(400):
        assert_same(exact("theorem-1", theta=theta), matrices.determinant(theta, n))
        assert_same(exact("theorem-7", theta=theta, i=3, j=7), matrices.inverse(theta, n)[2, 6])
        pair = {"theta": theta, "theta_tilde": other}
        assert_same(exact("lemma-A.5", **pair), traces.ratio_trace(theta, other, n) / n)
        assert_same(exact("lemma-A.7", **pair), traces.squared_ratio_trace(theta, other, n) / n)
        of_inverse = arb_mat([traces.derivative_traces(theta, n).of_inverse()])
        assert_same(exact("lemma-A.6", theta=theta), of_inverse / n)
        n, thetas = 3, (theta, 2.0)
        whole = information.dense_information(2.0, thetas, (n, n))
        assert_same(exact("theorem-8", phi=2, theta=thetas), whole)
        mean, variance = form_moments((2.0, *thetas), (1.0, other, 3.0), n)
        at = {"phi": 2, "theta": thetas, "theta_tilde": (other, 3)}
        assert_same(exact("theorem-9/mean", **at), mean / n**2)
        assert_same(exact("theorem-9/variance", **at), variance / n**4)


def test_a_generating_function_is_the_sum_of_its_series():
    with mpmath.workdps(80):
        w, z = mpmath.mpf(2) / 7, mpmath.mpf(1) / 4
        rho = [(1 + k * w) * mpmath.exp(-k * w) for k in range(130)]
        u = mpmath.exp(-w)
        tau = [rho[k] - 2 * u * rho[k + 1] + u**2 * rho[k + 2] for k in range(128)]
        total = sum(term * (z / u) ** k for k, term in enumerate(tau))
    assert_same(pr.formula("lemma-A.1").exact(theta=2, n=7, z=0.25, digits=DIGITS)[0], total)


@pytest.mark.parametrize("theta", [1e-12, 0.1, 1000])
@pytest.mark.parametrize("n", [7, 10**6])
def test_every_digit_is_right_where_floats_fail(theta, n):
    for key, at in [("theorem-1", {}), ("theorem-4/eq-16", {"i": 3, "j": n - 1})]:
        formula = pr.formula(key)
        value = formula.evaluate(theta=theta, n=n, digits=DIGITS, **at)
        assert isinstance(value, mpmath.mpf) and value != 0
        assert_same(value, formula.exact(theta=theta, n=n, digits=DIGITS, **at))
