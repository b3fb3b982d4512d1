// Learns whether the project's own code depends on the compiler family, the system, the processor or the pointer size.
import { type Alternative, relyOnFact, TOOLCHAIN_FACTS, type ToolchainFact } from "../../../model/probes.js";
import type { Bytes } from "../../../support/bytes.js";
import { getOrCreate } from "../../../support/collections.js";
import { isInside } from "../../../support/paths.js";
import { shellQuote } from "../../../support/shell-words.js";
import type { SourceRange } from "../../../support/source.js";
import { parseListfile } from "../../../syntax/parse-listfile.js";
import { type CommandNode, commandsOf } from "../../../syntax/tree.js";
import { PROCESSOR_MACROS } from "../../../toolchain/compilers.js";
import type { CompilerIdentity } from "../../../toolchain/identify.js";
import { PLATFORMS } from "../../../toolchain/platforms.js";
import { evaluateCondition } from "../../core/conditions.js";
import type { Interpreter } from "../../core/interpreter.js";
import { setAll } from "../../modules/authoring.js";
import { targetFlags } from "./find-compiler.js";

function families(language: Bytes): Alternative[] {
  const family = (id: Bytes, label: Bytes, condition: Bytes): Alternative => ({
    label,
    condition,
    values: {
      [`CMAKE_${language}_COMPILER_ID`]: id,
      [language === "C" ? "CMAKE_COMPILER_IS_GNUCC" : "CMAKE_COMPILER_IS_GNUCXX"]: id === "GNU" ? "1" : undefined,
    },
  });
  return [
    family("GNU", "GCC", "!defined __clang__"),
    family("Clang", "Clang", "defined __clang__ && !defined __apple_build_version__"),
    family("AppleClang", "AppleClang", "defined __apple_build_version__"),
  ];
}

function systems(): Alternative[] {
  return [...PLATFORMS].flatMap(([name, { condition, facts }]) => {
    const values = { CMAKE_SYSTEM_NAME: name, APPLE: facts.APPLE, LINUX: facts.LINUX, BSD: facts.BSD };
    return condition ? [{ label: name, condition, values }] : [];
  });
}

function pointerSizes(): Alternative[] {
  return ["4", "8"].map((size) => ({
    label: size,
    condition: `__SIZEOF_POINTER__ == ${size}`,
    values: { CMAKE_SIZEOF_VOID_P: size },
  }));
}

function processors(cmake: Interpreter, { macros }: CompilerIdentity): Alternative[] {
  const label = cmake.variables.peek("CMAKE_SYSTEM_PROCESSOR");
  const macro = Object.keys(PROCESSOR_MACROS).find((name) => macros.has(name));
  if (!label || !macro) return [];
  // CMake names the machine, so -m32 does not change what it says.
  const condition = /86/.test(macro) ? "defined __x86_64__ || defined __i386__" : `defined ${macro}`;
  return [
    { label, condition, values: { CMAKE_SYSTEM_PROCESSOR: label } },
    { label: "another", condition: "0", values: {} },
  ];
}

function byteOrders(language: Bytes): Alternative[] {
  return ["LITTLE", "BIG"].map((end) => ({
    label: `${end.toLowerCase()}-endian`,
    condition: `__BYTE_ORDER__ == __ORDER_${end}_ENDIAN__`,
    values: { [`CMAKE_${language}_BYTE_ORDER`]: `${end}_ENDIAN` },
  }));
}

export function watchFacts(cmake: Interpreter, language: Bytes, identity: CompilerIdentity): void {
  const facts = cmake.model.state(TOOLCHAIN_FACTS);
  if (facts.size === 0) cmake.variables.observers.push({ read: (name) => facts.has(name) && noteRead(cmake, name) });
  const flags = [
    ...targetFlags(cmake, language, "preprocess").map(shellQuote),
    cmake.variables.peek(`CMAKE_${language}_FLAGS`),
  ].join(" ");
  const add = (subject: Bytes, alternatives: readonly Alternative[]): void => {
    const actual = alternatives.find(({ values }) =>
      Object.entries(values).every(([name, value]) => cmake.variables.peek(name) === value),
    );
    if (!actual) return;
    const others = alternatives.filter((other) => other !== actual);
    const fact: ToolchainFact = { subject, language, flags, actual, others, harmless: others };
    for (const name of Object.keys(actual.values)) if (!facts.has(name)) facts.set(name, fact);
  };
  add(`the ${language === "C" ? "C" : "C++"} compiler`, families(language));
  // A toolchain file may name a system that the compiler knows nothing of.
  if (cmake.variables.peek(`CMAKE_${language}_PLATFORM_ID`) === cmake.variables.peek("CMAKE_SYSTEM_NAME")) {
    add("the target system", systems());
  }
  add("the size of a pointer", pointerSizes());
  add("the processor", processors(cmake, identity));
  add("the byte order", byteOrders(language));
}

/** References that mean the same when a condition is read again outside its macro. */
const OTHER_REFERENCE = /\$\{(?!CMAKE_\w+\})/;

function noteRead(cmake: Interpreter, name: Bytes): void {
  const { origin, model } = cmake;
  const { file, start, end } = origin.range;
  const text = file.text.slice(start, end);
  const isCondition = origin.command === "if" || origin.command === "elseif";
  // Our own commands read these variables too. The project's reads show in its text.
  const isWritten = text.includes(name.replace(/^CMAKE_(C_|CXX_)?/, ""));
  const isProjects = isCondition || isWritten || origin.command === "configure_file";
  if (!isProjects || origin.command === "message" || !isInProject(cmake, file.path)) return;
  if (!isCondition || OTHER_REFERENCE.test(text)) return relyOnFact(model, name, origin);
  let actual: boolean | undefined;
  const agrees = ({ values }: Alternative): boolean =>
    name in values && holds(cmake, text, values) === (actual ??= holds(cmake, text, {}));
  relyOnFact(model, name, origin, agrees);
}

function isInProject({ model }: Interpreter, path: Bytes): boolean {
  return isInside(model.root.sourceFolder, path) || !/\/(lib\w*|share)\/(.*\/)?(cmake|Modules)\//.test(path);
}

const CONDITIONS = new WeakMap<SourceRange, CommandNode | undefined>();

/** Reads an if() again with other values, unseen by any observer. */
function holds(cmake: Interpreter, text: Bytes, values: Alternative["values"]): boolean {
  const { variables } = cmake;
  const { range } = cmake.origin;
  const node = getOrCreate(CONDITIONS, range, () => commandsOf(parseListfile({ path: range.file.path, text }))[0]);
  const observers = variables.observers.splice(0);
  try {
    return variables.inScope(() => {
      setAll(cmake, values);
      return node !== undefined && cmake.withCall(node, undefined, (call) => evaluateCondition(cmake, call));
    });
  } finally {
    variables.observers.push(...observers);
  }
}
