/** A refusal. Its message names the cause. */
export class He3Error extends Error {
  /** The same reason and remedy for one who sees no code, as the calculator shows them. */
  plain: string;
}

/** An uncertainty that is meant to cover 95 % of cases. */
export interface Uncertainty {
  /** As a fraction of the value. */
  relative: number;
  /** In the output's unit. Use this one for enthalpy. */
  absolute: number;
  basis: "measured" | "theory" | "estimate" | "recalled";
}

/** The version of he3_backend that wrote this module. */
export const version: string;

/**
 * An output or a derivative at the state that two inputs name, in SI units. It throws a `He3Error` if there is none.
 * @example PropsSI("D", "T", 4, "P", 1e5, "Helium3")
 */
export function PropsSI(
  output: string,
  name1: string,
  value1: number,
  name2: string,
  value2: number,
  fluid: string,
): number;
/**
 * A constant of a fluid.
 * @example PropsSI("Tcrit", "Helium3")
 */
export function PropsSI(output: string, fluid: string): number;

/** The phase's name, such as "liquid". As in CoolProp, a refusal gives "unknown: " and the reason. */
export function PhaseSI(name1: string, value1: number, name2: string, value2: number, fluid: string): string;

/** The uncertainty of what `PropsSI` gives for the same arguments. It throws a `He3Error` if none is stated. */
export function uncertainty(
  output: string,
  name1: string,
  value1: number,
  name2: string,
  value2: number,
  fluid: string,
): Uncertainty;
