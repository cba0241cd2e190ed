"""A function of two variables near a point, to second order. Derivatives follow by rule."""

import math
from typing import NamedTuple

from he3_backend._kernel.marks import inlined, with_operators


@with_operators
class Taylor(NamedTuple):
    value: float
    x: float
    y: float
    xx: float
    xy: float
    yy: float

    def __add__(self, other: "Taylor") -> "Taylor":  # type: ignore[override]
        a, b = self, other
        return Taylor(a.value + b.value, a.x + b.x, a.y + b.y, a.xx + b.xx, a.xy + b.xy, a.yy + b.yy)

    def __sub__(self, other: "Taylor") -> "Taylor":
        return self + scaled(other, -1.0)

    def __mul__(self, other: "Taylor") -> "Taylor":  # type: ignore[override]
        a, b = self, other
        return Taylor(
            a.value * b.value,
            a.x * b.value + a.value * b.x,
            a.y * b.value + a.value * b.y,
            a.xx * b.value + 2.0 * a.x * b.x + a.value * b.xx,
            a.xy * b.value + a.x * b.y + a.y * b.x + a.value * b.xy,
            a.yy * b.value + 2.0 * a.y * b.y + a.value * b.yy,
        )

    def __truediv__(self, other: "Taylor") -> "Taylor":
        return self * reciprocal(other)


@inlined
def linear(value: float, x: float, y: float) -> Taylor:
    return Taylor(value, x, y, 0.0, 0.0, 0.0)


@inlined
def of_x(value: float, x: float, xx: float) -> Taylor:
    return Taylor(value, x, 0.0, xx, 0.0, 0.0)


@inlined
def with_value(f: Taylor, value: float) -> Taylor:
    return Taylor(value, f.x, f.y, f.xx, f.xy, f.yy)


@inlined
def scaled(f: Taylor, k: float) -> Taylor:
    return Taylor(k * f.value, k * f.x, k * f.y, k * f.xx, k * f.xy, k * f.yy)


@inlined
def reciprocal(f: Taylor) -> Taylor:
    # Through ratios, since the square of a cold vapour's density underflows.
    inverse = 1.0 / f.value
    _, x, y, xx, xy, yy = scaled(f, inverse)
    return scaled(Taylor(1.0, -x, -y, 2.0 * x * x - xx, 2.0 * x * y - xy, 2.0 * y * y - yy), inverse)


@inlined
def square_root(f: Taylor) -> Taylor:
    """To first order."""
    root = math.sqrt(f.value)
    return Taylor(root, f.x / (2.0 * root), f.y / (2.0 * root), math.nan, math.nan, math.nan)


@inlined
def along(f: Taylor, slope: float, curvature: float) -> Taylor:
    """As a function of x alone, on the curve y(x) with these derivatives."""
    return of_x(f.value, f.x + f.y * slope, f.xx + 2.0 * f.xy * slope + f.yy * slope * slope + f.y * curvature)


@inlined
def _jacobian(f: Taylor, g: Taylor) -> Taylor:
    return Taylor(
        f.x * g.y - f.y * g.x,
        f.xx * g.y + f.x * g.xy - f.xy * g.x - f.y * g.xx,
        f.xy * g.y + f.x * g.yy - f.yy * g.x - f.y * g.xy,
        math.nan,
        math.nan,
        math.nan,
    )


@inlined
def partial(of: Taylor, by: Taylor, constant: Taylor) -> Taylor:
    """(∂of/∂by) at `constant`, as a ratio of Jacobians; good to one order less than its arguments."""
    constant = scaled(constant, 1.0 / (abs(constant.x) + abs(constant.y)))
    return _jacobian(of, constant) / _jacobian(by, constant)
