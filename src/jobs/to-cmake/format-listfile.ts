import { format, type Options, resolveConfig } from "prettier";
import plugin from "../../prettier-plugin.js";
import { type Bytes, fromUnicode, isUtf8, toUnicode, UTF8_MARK } from "../../support/bytes.js";

/** Under the user's Prettier settings. Those may be a program, so `mayExecute` decides whether they are read. */
export async function formatListfile(path: Bytes, text: Bytes, mayExecute: boolean): Promise<Bytes> {
  const filepath = toUnicode(path);
  const settings = mayExecute ? await resolveConfig(filepath, { editorconfig: true }) : {};
  const options: Options = { endOfLine: "auto", ...settings, filepath, parser: "cmake", plugins: [plugin] };
  const mark = text.startsWith(UTF8_MARK) ? UTF8_MARK : "";
  const body = text.slice(mark.length);
  const formatted = await format(toUnicode(body), options);
  return mark + (isUtf8(body) ? fromUnicode(formatted) : formatted);
}
