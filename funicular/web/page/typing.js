// A value as the text of a field, and back.

import { depthOf, isList, isText, mayBeList } from "./vocabulary.js";

// Text that would be read as a number, or as several values, keeps its quotes.
function quoted(text) {
  return /[[\]{},="]/.test(text) || text !== text.trim() || Number.isFinite(Number(text)) ? JSON.stringify(text) : text;
}

// A number with more digits than anyone types, as a conversion leaves, is shown to six digits or three decimals.
const [TYPED, SHOWN, DECIMALS] = [10, 6, 3];

function shortened(number) {
  if (Number(number.toPrecision(TYPED)) === number) return number;
  return Number(Math.abs(number) < 10 ** (SHOWN - DECIMALS) ? number.toPrecision(SHOWN) : number.toFixed(DECIMALS));
}

const numbersIn = (value) =>
  typeof value === "object" ? Object.values(value ?? {}).flatMap(numbersIn) : [value].filter(Number.isFinite);

// What was left as it was shown keeps all its digits, so that editing one point of a list moves no other.
export function withDigitsOf(old, typed) {
  const exact = new Map(numbersIn(old).map((number) => [shortened(number), number]));
  const restore = (_, value) => (typeof value === "number" ? (exact.get(value) ?? value) : value);
  return typeof typed === "object" ? JSON.parse(JSON.stringify(typed), restore) : typed;
}

function written(value) {
  if (Array.isArray(value)) return `[${value.map(written).join(", ")}]`;
  if (typeof value === "object")
    return `{ ${Object.entries(value)
      .map(([key, each]) => `${quoted(key)} = ${written(each)}`)
      .join(", ")} }`;
  return typeof value === "string" ? quoted(value) : String(typeof value === "number" ? shortened(value) : value);
}

export function shown(value, schema) {
  if (value === undefined) return "";
  if (isText(schema)) return String(value);
  return isList(schema) && Array.isArray(value) ? value.map(written).join(", ") : written(value);
}

// A word before "=" is a key, and so text even if it looks like a number.
export function parsed(text) {
  const json = text.replace(/\s*"(?:[^"\\]|\\.)*"\s*|[^[\]{},=]+|=/g, (token, start) => {
    const bare = token.trim();
    if (bare === "=") return ":";
    if (!bare || bare.startsWith('"')) return bare;
    return Number.isFinite(Number(bare)) && text[start + token.length] !== "="
      ? String(Number(bare))
      : JSON.stringify(bare);
  });
  try {
    return JSON.parse(json);
  } catch {
    return undefined;
  }
}

// Values are typed as in a file, but words need no quotes and a list no outer brackets.
// What cannot be read goes to Python as text, to be explained.
export function read(text, schema) {
  if (!text.trim()) return undefined;
  if (isText(schema)) return text;
  const bracketed = text.trim().startsWith("[");
  const mayBeDecimalComma = !bracketed && /\d,\d/.test(text);
  if (isList(schema)) {
    if (mayBeDecimalComma) return [text];
    const whole = bracketed ? parsed(text) : undefined;
    const isOneItem = whole?.length && nesting(whole) < depthOf(schema);
    return (isOneItem ? [whole] : whole) ?? parsed(`[${text}]`) ?? text;
  }
  if (mayBeList(schema) && !mayBeDecimalComma) return parsed(text) ?? parsed(`[${text}]`) ?? text;
  return parsed(text) ?? text;
}

const nesting = (value) => (Array.isArray(value) ? 1 + nesting(value[0]) : 0);
