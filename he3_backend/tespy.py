"""A TESPy fluid property engine for our fluids. It needs no `install()`.

connection.set_attr(fluid={"Helium3": 1}, fluid_engines={"Helium3": He3Wrapper})
"""

from typing import Any

from tespy.tools.fluid_properties.wrappers import CoolPropWrapper, FluidPropertyWrapper, wrapper_registry

import he3_backend

__all__ = ["He3Wrapper"]


@wrapper_registry
class He3Wrapper(CoolPropWrapper):
    """TESPy's CoolProp engine around a `he3_backend.AbstractState`.

    Args:
        fluid: A name such as "Helium3". Its methods work in SI units per mass.
        back_end: The model; by default "HEOS".

    >>> round(He3Wrapper("Helium3").T_sat(101325), 3)
    3.197
    """

    def __init__(self, fluid: str, back_end: str | None = None, **_: Any) -> None:
        # CoolPropWrapper.__init__ would ask CoolProp for the fluid.
        FluidPropertyWrapper.__init__(self, fluid, back_end or "HEOS")
        self._identify_mixture()
        self.AS = he3_backend.AbstractState(self.back_end, self.fluid)
        self._set_mixture_fractions()
        self._set_constants()
        self._T_max = self.AS.Tmax()  # TESPy adds 45 %, counting on CoolProp to extrapolate
        self._last_ip = self._last_a = self._last_b = None
