import fc from "fast-check";
import { expect, test } from "vitest";
import { ProjectError } from "../../src/support/diagnostics.js";
import { nestBlocks } from "../../src/syntax/blocks.js";
import { parseListfile } from "../../src/syntax/parse-listfile.js";
import { parseReferences } from "../../src/syntax/references.js";
import { argumentsOf, commandsOf } from "../../src/syntax/tree.js";
import { cmakeCode as code, script } from "../harness/script.js";

const SAMPLE = code`# A comment
set(a "one
two" [=[
three
four]=] -Dx="y z" $(MAKE) a\;b) #[[ more ]]
if(NOT (b AND "%{a}"))
  message(STATUS "%{a} \
joined")
endif()
`;

const byte = fc.integer({ min: 0, max: 255 }).map((value) => String.fromCharCode(value));
const insertion = fc.oneof(byte, fc.constantFrom("", '"', "(", ")", "[[", "]=]", "#[", "\\", "${", "\n", "else()\n"));
const edits = fc.array(fc.tuple(fc.nat(SAMPLE.length), fc.nat(4), insertion), { minLength: 1, maxLength: 6 });

test("a damaged file is parsed, or refused with a place inside it", () => {
  const outcomes = new Set<string>();
  const property = fc.property(edits, (changes) => {
    const text = changes.reduce((old, [at, cut, added]) => old.slice(0, at) + added + old.slice(at + cut), SAMPLE);
    try {
      const listfile = parseListfile({ path: "/a.cmake", text });
      nestBlocks(listfile);
      for (const { value, range } of commandsOf(listfile).flatMap(argumentsOf))
        parseReferences(value, "argument", range);
      outcomes.add("parsed");
    } catch (error) {
      if (!(error instanceof ProjectError)) throw error;
      expect(error.problem.range!.start).toBeLessThanOrEqual(text.length);
      outcomes.add("refused");
    }
  });
  fc.assert(property, { seed: 1, numRuns: 3000 });
  expect(outcomes).toEqual(new Set(["parsed", "refused"]));
});

test.each<[string, (text: string) => string]>([
  ["a byte-order mark", (text) => `\xef\xbb\xbf${text}`],
  ["CRLF", (text) => text.replaceAll("\n", "\r\n")],
  ["Windows-1252 in a comment", (text) => text.replace("A comment", "\x93caf\xe9\x94")],
  ["tabs and capitals", (text) => text.replace("  message(", "\tMESSAGE\t(").replace("endif", "EndIf")],
  ["no final newline", (text) => text.trimEnd()],
])("a file with %s means the same", (_, save) => {
  const { stdout } = script(Buffer.from(save(SAMPLE), "latin1"));
  expect(stdout).toBe('-- one\ntwo;three\nfour;-Dx="y z";$(MAKE);a;b joined\n');
});

test.each([
  [Buffer.from("\ufeffset(a)", "utf16le"), "UTF-16"],
  [Buffer.from("set(a)", "utf16le"), "UTF-16"],
  ["message(“a (b”)", "typographic quotes"],
  [Buffer.from("message(\x93a (b\x94)", "latin1"), "typographic quotes"],
  ["\u00a0set(a)", "no-break"],
  ["set(a)\rset(b)\r", "bare carriage return"],
  ["# note\rset(a)\r", "bare carriage return"],
])("the error in %j names its cause", (text, cause) => {
  const { message, notes = [] } = script(text).error!;
  expect([message, ...notes].join("\n")).toContain(cause);
});
