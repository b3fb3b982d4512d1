// The checks of types: sizes, members, prototypes and byte order.
import type { Bytes } from "../../../support/bytes.js";
import { CHECKS } from "../../../model/probes.js";
import { isOff, splitList } from "../../../support/values.js";
import { recordCheck } from "../../commands/toolchain/answer-reads.js";
import { ask } from "../../commands/toolchain/ask.js";
import { questionOf } from "../../commands/toolchain/trial.js";
import { type Command, expectArguments, expectOneOf, type Module } from "../../core/command.js";
import type { Interpreter } from "../../core/interpreter.js";
import { parseStrictly, truth } from "../authoring.js";
import { announce, checkBuilds, codeIn, firstLanguage, performingTest, requiredTrial } from "./check.js";
import { checkHeader } from "./names.js";

const SIZE_KEYWORDS = { BUILTIN_TYPES_ONLY: "flag", LANGUAGE: "value", RESULT_VARIABLE: "value" } as const;

const checkTypeSize: Command = {
  name: "check_type_size",
  keywords: SIZE_KEYWORDS,
  run(call, cmake) {
    const { variables } = cmake;
    const [type, variable, ...rest] = expectArguments(call, 2);
    const options = parseStrictly(call, SIZE_KEYWORDS, rest);
    const language = expectOneOf(call, options.LANGUAGE ?? "C", ["C", "CXX"]);
    const usual = options.BUILTIN_TYPES_ONLY ? [] : usualHeaders(cmake, language, type);
    const found = options.RESULT_VARIABLE ?? `HAVE_${variable}`;
    const code = { variable: `${variable}_CODE`, yes: `#define ${variable} %`, no: `/* #undef ${variable} */` };
    const setCode = (size: Bytes | undefined): void =>
      variables.set(code.variable, size ? code.yes.replace("%", size) : code.no);
    if (variables.peek(found) !== undefined) {
      const isOurs = cmake.model.state(CHECKS).some((check) => check.name === variable);
      if (!isOurs || variables.peek(code.variable) === undefined) setCode(variables.get(variable));
      return;
    }
    const headers = [...usual, ...variables.list("CMAKE_EXTRA_INCLUDE_FILES")];
    const question = questionOf(
      cmake,
      requiredTrial(cmake, { language, subject: { kind: "size", name: type, headers } }),
    );
    const { reading: size, readsGenerated } = ask(cmake, variable, question, (answer) => answer.size ?? "");
    announce(cmake, { start: `Check size of ${type}`, yes: "done", no: "failed" }, size !== "");
    variables.setCache(found, truth(size !== ""), "INTERNAL", "Result of TRY_COMPILE");
    variables.setCache(variable, size, "INTERNAL", `CHECK_TYPE_SIZE: sizeof(${type})`);
    setCode(size);
    const results = [{ variable, yes: "%", no: "" }, { variable: found, yes: "TRUE", no: "FALSE" }, code];
    recordCheck(cmake, { name: variable, question, answer: size || "no", results, readsGenerated });
  },
};

/** Every hosted compiler has these, so using their answers here does not make them assumptions. */
function usualHeaders(cmake: Interpreter, language: Bytes, type: Bytes): Bytes[] {
  const ofCxx = language === "CXX" && type.startsWith("std::") ? ["cstdint", "cstddef"] : [];
  return ["sys/types.h", "stdint.h", "stddef.h", ...ofCxx].filter((header) => {
    const variable = `HAVE_${header.toUpperCase().replace(/\W/g, "_")}`;
    checkHeader(cmake, language, header, variable);
    return !isOff(cmake.variables.peek(variable));
  });
}

function including(headers: Bytes): Bytes {
  return splitList(headers)
    .map((header) => `#include <${header}>\n`)
    .join("");
}

const LANGUAGE_KEYWORD = { LANGUAGE: "value" } as const;

const checkStructHasMember: Command = {
  name: "check_struct_has_member",
  keywords: LANGUAGE_KEYWORD,
  run(call, cmake) {
    const [type, member, headers, variable, ...rest] = expectArguments(call, 4);
    const language = expectOneOf(call, parseStrictly(call, LANGUAGE_KEYWORD, rest).LANGUAGE ?? "C", ["C", "CXX"]);
    const code = `${including(headers)}int main(void) { return sizeof(((${type} *)0)->${member}) == 0; }\n`;
    checkBuilds(cmake, {
      variable,
      trial: requiredTrial(cmake, codeIn(language, code)),
      wording: performingTest(variable),
    });
  },
};

const checkPrototypeDefinition: Command = {
  name: "check_prototype_definition",
  run(call, cmake) {
    const [name, prototype, result, headers, variable] = expectArguments(call, 5);
    const code = [
      `${including(headers)}static int probe_use(int count, ...) { return count; }`,
      `static int probe_declared(void) {\n#ifndef ${name}\nprobe_use(0, &${name});\n#endif\nreturn probe_use(0);\n}`,
      `${prototype} { return ${result}; }`,
      "int main(void) { return probe_declared(); }\n",
    ];
    const wording = { start: `Checking prototype ${name} for ${variable}`, yes: "True", no: "False" };
    checkBuilds(cmake, { variable, trial: requiredTrial(cmake, codeIn("C", code.join("\n"))), wording, no: "0" });
  },
};

const ONLY_BIG_ENDIAN = "#if __BYTE_ORDER__ != __ORDER_BIG_ENDIAN__\n#error\n#endif\nint main(void) { return 0; }\n";

const testBigEndian: Command = {
  name: "test_big_endian",
  run(call, cmake) {
    const [variable] = expectArguments(call, 1);
    const language = firstLanguage(cmake);
    const isBig = cmake.variables.peek(`CMAKE_${language}_BYTE_ORDER`) === "BIG_ENDIAN";
    cmake.variables.set(variable, isBig ? "1" : "0");
    // The compiler has told us already; the question is for make.
    const { sources } = questionOf(cmake, { sources: [codeIn(language, ONLY_BIG_ENDIAN)] });
    const results = [{ variable, yes: "1", no: "0" }];
    recordCheck(cmake, {
      name: variable,
      question: { sources },
      answer: isBig ? "yes" : "no",
      results,
      readsGenerated: false,
    });
  },
};

export const TYPE_MODULES: readonly Module[] = [
  { name: "CheckTypeSize", includes: ["CheckIncludeFile", "CheckIncludeFileCXX"], commands: [checkTypeSize] },
  {
    name: "CheckStructHasMember",
    includes: ["CheckCSourceCompiles", "CheckCXXSourceCompiles", "CheckSourceCompiles"],
    commands: [checkStructHasMember],
  },
  { name: "CheckPrototypeDefinition", commands: [checkPrototypeDefinition] },
  { name: "TestBigEndian", includes: ["CheckTypeSize"], commands: [testBigEndian] },
];
