"""Oscillators, as structures for the nonlinear engine."""

from sismica.engine.model import FIXED, Bar, Floor, Joint, Model, Rigidity
from sismica.engine.nonlinear.structure import Body, Damping, Hinges, Structure

HEIGHT = 3.0


def posts(*pairs, law=None, damping=0.05, **parts):
    """Cantilevers side by side, each a (mass, stiffness). A `law` gives a hinge at each base."""
    joints, bars, floors = [], [], []
    for i, (mass, stiffness) in enumerate(pairs):
        joints += [Joint((i, 0, 0), "base", FIXED), Joint((i, 0, HEIGHT), "top")]
        flexibility = HEIGHT**2 / law.stiffness if law else 0
        bending = HEIGHT**3 / 3 / (1 / stiffness - flexibility)
        bars.append(Bar(2 * i, 2 * i + 1, Rigidity(1e9, *[bending] * 3), (1, 0, 0), name="post"))
        floors.append(Floor((2 * i + 1,), (i, 0), mass, mass, f"floor {i}"))
    model = Model(tuple(joints), tuple(bars), tuple(floors), plane=True)
    bodies = [Body((i,), damping=Damping(damping), collapse_drifts=9.0) for i in range(len(pairs))]
    hinges = {(i, 0): Hinges(law) for i in range(len(pairs))} if law else {}
    return Structure(model, tuple(bodies), hinges, **parts)
