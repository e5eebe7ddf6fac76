"""Substitutions for the variables of a tower that need no new relation: another order of the names, and shifts."""

from collections.abc import Sequence
from dataclasses import replace

from .tower import Element, Tower


def renamed(tower: Tower, names: Sequence[str], unknown: str | None = None) -> Tower:
    """Return the tower with its variables in another order, and with room for one more generator.

    One variable may become the unknown, if no relation holds it.
    """
    other = Tower(names, tower.slots + 1, tower.limits)
    other.constants = tower.constants
    for z in tower.generators:
        relation, lead = (carried(Element(tower, p, tower.unit), other, unknown).num for p in (z.relation, z.lead))
        other.generators.append(replace(z, variable=z.variable + 1, relation=relation, lead=lead))
    other.theta = tower.theta and other.generators[0]
    return other


def carried(f: Element, target: Tower, unknown: str | None = None) -> Element:
    """Return f in a tower that :func:`renamed` has made from its own."""
    gens = target.gens
    places = (target.unknown if name == unknown else target.slots + target.names.index(name) for name in f.tower.names)
    images = [*gens[1 : target.slots], *(gens[i] for i in places), gens[target.unknown]]
    num, den = (p.compose(*images, ctx=target.ring) for p in (f.num, f.den))
    return Element(target, num, den) if den.leading_coefficient() > 0 else Element(target, -num, -den)


def shifted(f: Element, index: int, k: int) -> Element:
    """Return f with k added to the variable ``names[index]``, which no relation may hold."""
    tower, images = f.tower, list(f.tower.gens)
    images[tower.slots + index] += k
    return Element(tower, *(p if p.is_one() else p.compose(*images) for p in (f.num, f.den)))
