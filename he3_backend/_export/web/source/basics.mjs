// What every part of the page uses.

/** Keys, units and the lines of the phase diagrams, which tables.py writes from the Python package's own. */
export const TABLES = JSON.parse(document.getElementById("tables").textContent);

/** A reason to give the user in place of a result. */
export class Refusal extends Error {}

/** The result, or else the `Refusal`. */
export function attempt(work) {
  try {
    return work();
  } catch (error) {
    if (error instanceof Refusal) return error;
    throw error;
  }
}

export const isRefusal = (result) => result instanceof Refusal;

export const byId = (id) => document.getElementById(id);

/** A child that is a string becomes text, and is never read as HTML. */
export function element(tag, properties = {}, ...children) {
  const made = Object.assign(document.createElement(tag), properties);
  made.append(...children);
  return made;
}

/** A table's own entry, and never one such as "constructor" that every object has. */
export const lookUp = (table, name) => (Object.hasOwn(table, name) ? table[name] : undefined);

export function formatNumber(value, digits = 6) {
  const rounded = Number(value.toPrecision(digits));
  const isPlain = rounded === 0 || (Math.abs(rounded) >= 1e-4 && Math.abs(rounded) < 1e9);
  return isPlain ? String(rounded) : rounded.toExponential();
}

/** From the first value to the last, exactly. */
export function spaced(first, last, count, isLogarithmic = false) {
  return Array.from({ length: count }, (_, i) => {
    const share = i / (count - 1);
    if (i === count - 1) return last;
    return isLogarithmic ? first * (last / first) ** share : first + (last - first) * share;
  });
}
