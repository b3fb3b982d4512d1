// JSON as CMake reads and writes it: comments, trailing commas and trailing text pass, and members come out sorted.
import { type Bytes, compareBytes, fromUnicode, toBuffer, UTF8_MARK } from "../../../../support/bytes.js";
import { LIMITS } from "../../../../support/limits.js";
import { positionOf } from "../../../../support/source.js";

/** A whole number is a bigint, and is never equal to a number with a fraction or an exponent. */
export type Json = null | boolean | bigint | number | Bytes | Json[] | Map<Bytes, Json>;

/** A fault that ERROR_VARIABLE can catch. `path` leads to the element at fault. */
export class JsonError extends Error {
  constructor(
    message: Bytes,
    readonly path?: readonly Bytes[],
  ) {
    super(message);
  }
}

const BLANK = /[ \t\r\n]+|\/\/[^\n]*|\/\*[^]*?\*\//y;
const SCALAR = /true|false|null|[-+\d]\d*(?:\.\d*)?(?:[eE][-+]?\d*)?/y;
const STRING_END = /["\\]/g;
const WORDS: Readonly<Record<string, Json>> = { true: true, false: false, null: null };

class Reader {
  private at = 0;

  constructor(private readonly text: Bytes) {
    if (text.startsWith(UTF8_MARK)) this.at = UTF8_MARK.length;
  }

  value(depth: number): Json {
    if (depth > LIMITS.nesting) this.refuse(`values are nested more than ${LIMITS.nesting} deep`);
    if (this.take('"')) return this.string();
    if (this.take("[")) return this.sequence("]", () => this.value(depth + 1));
    if (this.take("{")) return new Map(this.sequence("}", () => this.member(depth + 1)));
    const token = this.match(SCALAR) ?? this.refuse("expected a value");
    if (token in WORDS) return WORDS[token] ?? null;
    const whole = /^-?\d*$/.test(token) ? BigInt(token === "-" ? 0 : token) : undefined;
    if (whole !== undefined && whole >= -(2n ** 63n) && whole < 2n ** 64n) return whole;
    return Number.isFinite(Number(token)) ? Number(token) : this.refuse(`${token} is not a number`);
  }

  private sequence<Item>(closer: string, read: () => Item): Item[] {
    const items: Item[] = [];
    while (!this.take(closer)) {
      items.push(read());
      if (this.take(closer)) break;
      if (!this.take(",")) this.refuse(`expected "," or "${closer}"`);
    }
    return items;
  }

  private member(depth: number): [Bytes, Json] {
    const name = this.take('"') ? this.string() : this.refuse("expected the name of a member");
    return this.take(":") ? [name, this.value(depth)] : this.refuse('expected ":"');
  }

  private string(): Bytes {
    let end = this.at - 2;
    do {
      STRING_END.lastIndex = end + 2;
      end = STRING_END.exec(this.text)?.index ?? this.refuse("a string is never closed");
    } while (this.text[end] === "\\");
    const value = this.text
      .slice(this.at, end)
      .replace(/(?:\\u[\da-fA-F]{4}){1,2}(?:\\ud[c-f][\da-f]{2})?|\\[^]/gi, (escape) => {
        const isKnown = escape.length > 2 || /["\\/bfnrt]$/.test(escape);
        return isKnown
          ? fromUnicode(JSON.parse(`"${escape}"`) as string)
          : this.refuse(`${escape} is not an escape sequence`);
      });
    this.at = end + 1;
    return value;
  }

  private take(char: string): boolean {
    while (this.match(BLANK));
    if (this.text[this.at] !== char) return false;
    this.at++;
    return true;
  }

  private match(pattern: RegExp): string | undefined {
    pattern.lastIndex = this.at;
    const token = pattern.exec(this.text)?.[0];
    this.at += token?.length ?? 0;
    return token;
  }

  private refuse(reason: string): never {
    const { line, column } = positionOf({ path: "", text: this.text }, this.at);
    throw new JsonError(`failed parsing json string: at line ${line}, column ${column}: ${reason}`);
  }
}

export function parseJson(text: Bytes): Json {
  return new Reader(text).value(0);
}

export function memberNames(object: ReadonlyMap<Bytes, Json>): Bytes[] {
  return [...object.keys()].sort(compareBytes);
}

/** As C's "%.17g", with ".0" after a whole number. */
function printReal(value: number): string {
  const [digits = "", power = ""] = value.toExponential(16).split("e");
  const exponent = Number(power);
  if (exponent < -4 || exponent >= 17) {
    return `${digits.replace(/\.?0+$/, "")}e${power[0]}${power.slice(1).padStart(2, "0")}`;
  }
  const fixed = value.toFixed(Math.max(1, 16 - exponent)).replace(/(?<=\.\d+?)0+$/, "");
  return Object.is(value, -0) ? "-0.0" : fixed;
}

function printString(text: Bytes): string {
  const escape = (unit: string): string => `\\u${unit.charCodeAt(0).toString(16).padStart(4, "0")}`;
  return JSON.stringify(toBuffer(text).toString("utf8")).replace(/[^\0-\x7f]/g, escape);
}

const WIDEST_ARRAY = 74;

function isFilledContainer(value: Json): boolean {
  return value instanceof Map ? value.size > 0 : Array.isArray(value) && value.length > 0;
}

export function printJson(value: Json, indent = ""): Bytes {
  if (typeof value === "string") return printString(value);
  if (typeof value === "number") return printReal(value);
  if (value === null || typeof value !== "object") return String(value);
  if (!isFilledContainer(value)) return value instanceof Map ? "{}" : "[]";
  const inner = `${indent}  `;
  const block = (open: string, lines: Bytes[], close: string): Bytes =>
    `${open}\n${inner}${lines.join(`,\n${inner}`)}\n${indent}${close}`;
  if (value instanceof Map) {
    const members = memberNames(value).map((name) => {
      const text = printJson(value.get(name) ?? null, inner);
      return `${printString(name)} : ${text.includes("\n") ? `\n${inner}` : ""}${text}`;
    });
    return block("{", members, "}");
  }
  const items = value.map((item) => printJson(item, inner));
  const line = `[ ${items.join(", ")} ]`;
  return line.length < WIDEST_ARRAY && !value.some(isFilledContainer) ? line : block("[", items, "]");
}
