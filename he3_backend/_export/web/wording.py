"""The page's words for keys, and for those of the C library's messages that speak to a programmer."""

from he3_backend._kernel.outputs.table import OF_A_STATE

_SHORTER = {
    "x": "The fraction of helium-3",
    "Z": "Compressibility factor",
    "Smass_absolute": "Entropy from 0 K",
    "Smolar_absolute": "Entropy from 0 K",
    "surface_tension": "Surface tension",
    "solid_fraction": "Solid's share",
    "superfluid_temperature": "Superfluid below",
    "heat_conductivity_function": "Gorter-Mellink conductivity function",
    "x_dilute": "Helium-3 in the dilute liquid",
    "x_concentrated": "Helium-3 in the concentrated liquid",
    "concentrated_fraction": "Concentrated liquid's share of the moles",
    "osmotic_pressure": "Osmotic pressure",
}
# A key's meaning, less any remark after a semicolon
LABELS = {
    output.key: output.meaning.partition(";")[0].replace("the state's", "this") for output in OF_A_STATE
} | _SHORTER

# A test checks that the library still has each of these phrases.
REPHRASED = {
    "FULL::Helium3 and FULL::Helium4 have the solid up to 20 MPa, from 2 and 5 mK": "The solid is covered up to "
    "20 MPa, from 2 mK for pure helium-3 and from 5 mK for pure helium-4",
    ", and this fluid has none": ", and not for the mixture",
    "Below 5 mK there is only FULL::Helium3": "Only pure helium-3 is covered below 5 mK",
    "Give Q, or impose the phase": "Make the vapour's share an input, or impose the liquid or the gas",
    "density above 0, and Q from 0 to 1": "density above 0, and the vapour's share from 0 to 1",
    "cannot be set by that pair of inputs": "cannot be set by that pair of inputs. Pressure goes with any other",
    "it is not defined in the two-phase region. Ask for it at Q = 0 or Q = 1. For both phases in equilibrium, cv is "
    "d(U)/d(T)|D, and the speed of sound is the square root of d(P)/d(D)|S": "there are two phases, each with its own",
    "Ask at x_dilute or x_concentrated": "Ask at the composition of one of them",
    "Use heat_conductivity_function": "See the Gorter-Mellink conductivity function",
}
