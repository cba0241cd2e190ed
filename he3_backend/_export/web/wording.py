"""The page's words for keys."""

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
