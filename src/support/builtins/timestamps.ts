import type { Bytes } from "../bytes.js";
import { fail } from "../diagnostics.js";
import type { Environment, Host } from "../host.js";
import { parseInteger } from "../integers.js";

const DAY_MS = 86_400_000;
const DAYS = "Sunday Monday Tuesday Wednesday Thursday Friday Saturday".split(" ");
const MONTHS = "January February March April May June July August September October November December".split(" ");

/** The time in milliseconds: SOURCE_DATE_EPOCH where that is set, and otherwise the clock's. */
function currentTime(environment: Environment, now = Date.now()): number {
  const epoch = environment.get("SOURCE_DATE_EPOCH");
  if (!epoch) return now;
  return 1000 * (parseInteger(epoch) ?? fail("bad-arguments", `SOURCE_DATE_EPOCH is "${epoch}", not a number`));
}

export function formatNow(
  { witness }: Host,
  environment: Environment,
  format: Bytes,
  utc: boolean,
  now?: number,
): Bytes {
  const text = formatTime(currentTime(environment, now), format, utc);
  // A fixed time still depends on the machine's time zone.
  witness?.sawClock({
    format,
    utc,
    at: environment.get("SOURCE_DATE_EPOCH") ? currentTime(environment) : undefined,
    text,
  });
  return text;
}

/** As string(TIMESTAMP). An empty format means ISO 8601; an unknown %x stays as it is. */
export function formatTime(milliseconds: number, format: Bytes, utc: boolean): Bytes {
  const offsetMinutes = utc ? 0 : -new Date(milliseconds).getTimezoneOffset();
  const date = new Date(milliseconds + offsetMinutes * 60_000);
  const pad = (value: number, width = 2): string => String(Math.floor(value)).padStart(width, "0");
  const thursday = new Date(date.getTime() + (3 - ((date.getUTCDay() + 6) % 7)) * DAY_MS);
  const fields: Record<string, () => string | undefined> = {
    "%": () => "%",
    a: () => DAYS[date.getUTCDay()]?.slice(0, 3),
    A: () => DAYS[date.getUTCDay()],
    b: () => MONTHS[date.getUTCMonth()]?.slice(0, 3),
    B: () => MONTHS[date.getUTCMonth()],
    d: () => pad(date.getUTCDate()),
    f: () => pad((milliseconds % 1000) * 1000, 6),
    H: () => pad(date.getUTCHours()),
    I: () => pad(date.getUTCHours() % 12 || 12),
    j: () => pad(dayOfYear(date) + 1, 3),
    m: () => pad(date.getUTCMonth() + 1),
    M: () => pad(date.getUTCMinutes()),
    s: () => pad(milliseconds / 1000, 1),
    S: () => pad(date.getUTCSeconds()),
    U: () => pad((dayOfYear(date) + 7 - date.getUTCDay()) / 7),
    V: () => pad(dayOfYear(thursday) / 7 + 1),
    w: () => String(date.getUTCDay()),
    y: () => pad(date.getUTCFullYear() % 100),
    Y: () => String(date.getUTCFullYear()),
    z: () => (offsetMinutes < 0 ? "-" : "+") + pad(Math.abs(offsetMinutes) / 60) + pad(Math.abs(offsetMinutes) % 60),
    Z: () => (utc ? "GMT" : new Date(milliseconds).toLocaleString("en", { timeZoneName: "short" }).split(" ").at(-1)),
  };
  const pattern = format || `%Y-%m-%dT%H:%M:%S${utc ? "Z" : ""}`;
  return pattern.replace(/%([^])/g, (written, field: string) => fields[field]?.() ?? written);
}

/** From 0. */
function dayOfYear(date: Date): number {
  return Math.floor((date.getTime() - Date.UTC(date.getUTCFullYear(), 0)) / DAY_MS);
}
