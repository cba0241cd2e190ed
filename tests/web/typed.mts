// TypeScript must accept these uses of the module, and refuse the marked ones.

import { He3Error, PhaseSI, PropsSI, uncertainty, version } from "../../he3_backend/_export/web/source/he3.mjs";

export const numbers: number[] = [PropsSI("D", "T", 4, "P", 1e5, "Helium3"), PropsSI("Tcrit", "Helium3")];
export const texts: string[] = [version, PhaseSI("T", 4, "P", 1e5, "Helium3"), new He3Error("why").message];
export const relative: number = uncertainty("D", "T", 4, "P", 1e5, "Helium3").relative;

// @ts-expect-error: a value is a number
PropsSI("D", "T", "4 K", "P", 1e5, "Helium3");
// @ts-expect-error: the fluid is missing
PhaseSI("T", 4, "P", 1e5);
