// Reads quantities by the rules of the `he3` command, and shows them in the chosen units.

import { formatNumber, lookUp, Refusal, TABLES } from "./basics.mjs";

const QUANTITY = new RegExp(`^(${TABLES.numberPattern})\\s*(.*)$`, "s");

/** Every unit of a key, with the SI one first. */
export const unitsOf = (key) => TABLES.units[TABLES.keys[key].unit];

/** Without the ways of writing that do not change a unit: kJ/(kg·K) is kJ/kg/K, and µbar is ubar. */
function plainUnit(typed) {
  const written = typed.replaceAll("º", "°").normalize("NFKC").replaceAll("μ", "u").replaceAll("°", "deg");
  const [above, ...below] = written.replace(/[\s()*^·⋅_]/g, "").split("/");
  return below.length > 0 ? `${above}/${below.join("")}` : above;
}

/** Case counts only where it tells milli from mega, and there not if it was all typed in one case. */
function meanings(typed, units) {
  const plain = plainUnit(typed);
  const [lower, upper] = [plain.toLowerCase(), plain.toUpperCase()];
  const aliased = units.filter((unit) => unit.name === lookUp(TABLES.aliases, lower));
  const alike = units.filter((unit) => plainUnit(unit.name).toLowerCase() === lower);
  if (aliased.length > 0) return aliased;
  if (alike.length > 1 && (plain === lower || plain === upper)) return alike;
  return alike.filter((unit) => !unit.hasMilliOrMega || unit.name[0] === plain[0] || plain === upper);
}

/** The SI value of text such as "300 mK", and whether it named a unit. */
export function readQuantity(key, text) {
  const [label, units] = [TABLES.keys[key].label, unitsOf(key)];
  if (text.trim() === "") throw new Refusal(`${label} needs a value.`);
  if (text.includes(",")) {
    throw new Refusal(`“${text}” has a comma, which could mean two things. Write decimals with a point, as in 4.2.`);
  }
  const [, digits, typed] = text.trim().match(QUANTITY) ?? [];
  if (digits === undefined) throw new Refusal(`“${text}” is not a number.`);
  const [unit, other] = typed === "" ? [units[0]] : meanings(typed, units);
  if (!unit) {
    const known = units.map((each) => each.name || "no unit").join(", ");
    throw new Refusal(`“${text}” has an unknown unit. ${label} takes ${known}.`);
  }
  if (other) throw new Refusal(`“${text}” could mean ${unit.name} or ${other.name}. Write one of those.`);
  const value = toSI(Number(digits), unit);
  if (!Number.isFinite(value)) throw new Refusal(`“${text}” is too large.`);
  return { value, hasUnit: typed !== "" };
}

/** The units in which a key can be shown. A difference cannot be in degC or barg, and a fraction stays one. */
export function shownUnitsOf(key) {
  const { unit: si, isOnScale } = TABLES.keys[key];
  return si === "" ? unitsOf(key).slice(0, 1) : unitsOf(key).filter((unit) => isOnScale || unit.zero === 0);
}

/** `chosen` lists names of units, and each serves every quantity of its kind. */
export function shownUnit(key, chosen) {
  const units = shownUnitsOf(key);
  return units.find((unit) => chosen.includes(unit.name)) ?? units[0];
}

/** As `shownUnit`, but bar for barg and K for degC, since a diagram spans decades. */
export function absoluteUnit(key, chosen) {
  const shown = shownUnit(key, chosen);
  const units = unitsOf(key).filter((unit) => unit.zero === 0);
  return shown.zero === 0 ? shown : (units.find((unit) => unit.size === shown.size) ?? units[0]);
}

export const toSI = (value, unit) => value * unit.size + unit.zero;

export const fromSI = (value, unit) => (value - unit.zero) / unit.size;

export const withUnit = (value, unit, digits) => `${formatNumber(fromSI(value, unit), digits)} ${unit.name}`.trim();

export const heading = (title, unit) => (unit.name ? `${title} [${unit.name}]` : title);

/** A key per kilogram, or its twin per mole. */
export const perAmount = (key, settings) => (settings.per === "mol" ? key.replace("mass", "molar") : key);
