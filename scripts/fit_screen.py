"""Fits the quick screen to a generated family, and tries it on the third that is left out.

It prints the coefficients of sismica/city/screen.py, and exits with 1 if those differ.
"""

import sys
from collections import Counter

import numpy as np
from scipy.optimize import differential_evolution
from screen_family import SEED, category, family

from sismica.batch import batch
from sismica.city.screen import OURS, Boundary, Screen, group_of

CLASSES = ("intense", "moderate", "light")
UNSAFE = 2  # the weight of a building put in too light a class
BLUR = 0.05  # m: it smooths the count of errors
# α, θ, η and κ of the lower boundary, and what the upper adds to α and θ.
BOUNDS = ((0, 1.5), (0, 1.5), (1, 4), (0.5, 5), (0, 1), (0, 1))


def screen_of(values):
    alpha, theta, eta, kappa, higher, steeper = values
    upper = round(alpha + higher, 2), round(theta + steeper, 2)
    return Screen(Boundary(alpha, theta, eta, kappa), Boundary(*upper, eta, kappa))


def fit(members):
    ratios, columns, classes = np.array(
        [(a.storeys / a.bays[0], a.column, CLASSES.index(found)) for a, found in members]
    ).T

    def errors(values):
        alpha, theta, eta, kappa, higher, steeper = values
        rise, total = 1 / (1 + (kappa / ratios) ** eta), 0
        for worst, width in enumerate(
            (alpha + theta * rise, alpha + higher + (theta + steeper) * rise)
        ):
            over = (1 + np.tanh((columns - width) / (2 * BLUR))) / 2
            total += np.where(classes <= worst, UNSAFE * over, 1 - over).sum()
        return total

    best = differential_evolution(errors, BOUNDS, rng=SEED, tol=1e-6, maxiter=2000)
    return screen_of(best.x.round(2).tolist())


def report(classes):
    rated = [
        (number % 3 == 2, group_of(a.code, a.zone), a, found)
        for number, ((a, _), found) in enumerate(zip(family(), classes, strict=True))
        if found
    ]
    screens = {
        group: fit([(a, found) for out, own, a, found in rated if own == group and not out])
        for group in OURS
    }
    for group, screen in screens.items():
        print(f"    {group}: {screen},")
    table = Counter(
        (found, screens[group].category(a.storeys, a.bays[0], a.column))
        for out, group, a, found in rated
        if out
    )
    print(f"{len(rated)} of {len(classes)} rated. Left out, as rated and then as screened:")
    for found in CLASSES:
        print(f"{found:10}", *(f"{table[found, screened]:5}" for screened in CLASSES))
    for column in (0.3, 0.7):
        found = screens[group_of("1976", "III")].category(5, 3, column)
        print(f"The thesis's building with columns of {column} m: {found}")
    return int(screens != OURS)


if __name__ == "__main__":
    sys.exit(report([each.value for each in batch(category, family())]))
