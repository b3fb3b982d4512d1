// The language standards: which compiler knows each, by what flag, and the compile features that come with it.
import type { Bytes } from "../support/bytes.js";
import { atLeast, type Facts } from "./facts.js";
import type { CompilerFamily, CompilerIdentity } from "./identify.js";

interface Standard {
  readonly level: Bytes;
  /** The value of __STDC_VERSION__ or __cplusplus. A draft has a value between its neighbours'. */
  readonly date: number;
  readonly sinceCMake?: Bytes;
  /** What follows -std=c or -std=c++, with the first version of GCC, Clang and AppleClang that takes it. Newest first. */
  readonly spellings: readonly (readonly [suffix: Bytes, gnu: Bytes, clang: Bytes, apple: Bytes])[];
  readonly features?: Bytes;
}

const NEVER = "999";

// prettier-ignore
const STANDARDS: Readonly<Record<"C" | "CXX", readonly Standard[]>> = {
  C: [
    { level: "90", date: 0, spellings: [["90", "0", "0", "0"]], features: "function_prototypes" },
    { level: "99", date: 199901, spellings: [["99", "0", "0", "0"]], features: "restrict variadic_macros" },
    { level: "11", date: 201112, spellings: [["11", "4.7", "3.1", "4"]], features: "static_assert" },
    { level: "17", date: 201710, sinceCMake: "3.21", spellings: [["17", "8.1", "6", "11"]] },
    { level: "23", date: 202311, sinceCMake: "3.21", spellings: [["23", "14", "18", NEVER], ["2x", "9.1", "9", "11.0.3"]] },
  ],
  CXX: [
    { level: "98", date: 199711, spellings: [["98", "0", "0", "0"]], features: "template_template_parameters" },
    {
      level: "11", date: 201103, spellings: [["11", "4.7", "3.1", "4"]],
      features: `alias_templates alignas alignof attributes auto_type constexpr decltype
        decltype_incomplete_return_types default_function_template_args defaulted_functions defaulted_move_initializers
        delegating_constructors deleted_functions enum_forward_declarations explicit_conversions
        extended_friend_declarations extern_templates final func_identifier generalized_initializers
        inheriting_constructors inline_namespaces lambdas local_type_template_args long_long_type noexcept
        nonstatic_member_init nullptr override range_for raw_string_literals reference_qualified_functions
        right_angle_brackets rvalue_references sizeof_member static_assert strong_enums thread_local
        trailing_return_types unicode_literals uniform_initialization unrestricted_unions user_literals variadic_macros
        variadic_templates`,
    },
    {
      level: "14", date: 201402, spellings: [["14", "4.9", "3.5", "6.1"]],
      features: `aggregate_default_initializers attribute_deprecated binary_literals contextual_conversions
        decltype_auto digit_separators generic_lambdas lambda_init_captures relaxed_constexpr return_type_deduction
        variable_templates`,
    },
    { level: "17", date: 201703, spellings: [["17", "8", "5", "10"], ["1z", "5.1", "3.5", "6.1"]] },
    { level: "20", date: 202002, spellings: [["20", "11.1", "11", "13"], ["2a", "8", "5", "10"]] },
    { level: "23", date: 202302, sinceCMake: "3.20", spellings: [["23", "11.1", "17", NEVER], ["2b", NEVER, "12", "13"]] },
    { level: "26", date: 202603, sinceCMake: "3.30", spellings: [["26", "14", "17", "16"]] },
  ],
};

const COLUMN = { GNU: 1, Clang: 2, AppleClang: 3 } as const satisfies Record<CompilerFamily, number>;

export function standardFacts(language: "C" | "CXX", compiler: CompilerIdentity, cmakeVersion: Bytes): Facts {
  const facts: Record<Bytes, Bytes> = {};
  const [prefix, plus] = language === "C" ? ["c", ""] : ["cxx", "++"];
  const known = STANDARDS[language].filter((standard) => atLeast(cmakeVersion, standard.sinceCMake ?? "0"));
  const allFeatures: Bytes[] = [];
  for (const { level, spellings, features } of known) {
    const suffix = spellings.find((row) => atLeast(compiler.version, row[COLUMN[compiler.family]]))?.[0];
    const names = suffix ? [`std_${level}`, ...(features?.split(/\s+/) ?? [])].map((name) => `${prefix}_${name}`) : [];
    facts[`CMAKE_<LANG>${level}_COMPILE_FEATURES`] = names.join(";");
    if (!suffix) continue;
    allFeatures.push(...names);
    facts[`CMAKE_<LANG>${level}_STANDARD_COMPILE_OPTION`] = `-std=c${plus}${suffix}`;
    facts[`CMAKE_<LANG>${level}_EXTENSION_COMPILE_OPTION`] = `-std=gnu${plus}${suffix}`;
    if (atLeast(cmakeVersion, "3.30")) facts["CMAKE_<LANG>_STANDARD_LATEST"] = level;
  }
  const date = Number.parseInt(compiler.macros.get(language === "C" ? "__STDC_VERSION__" : "__cplusplus") ?? "0");
  const level = (known.find((standard) => date <= standard.date) ?? known.at(-1))?.level;
  const extensions = compiler.macros.has("__STRICT_ANSI__") ? "OFF" : "ON";
  return {
    ...facts,
    "CMAKE_<LANG>_COMPILE_FEATURES": allFeatures.join(";"),
    "CMAKE_<LANG>_STANDARD_DEFAULT": level,
    "CMAKE_<LANG>_STANDARD_COMPUTED_DEFAULT": level,
    "CMAKE_<LANG>_EXTENSIONS_DEFAULT": extensions,
    "CMAKE_<LANG>_EXTENSIONS_COMPUTED_DEFAULT": extensions,
  };
}

/** Oldest first. */
export function standardLevels(language: Bytes): Bytes[] {
  return language === "C" || language === "CXX" ? STANDARDS[language].map((standard) => standard.level) : [];
}

/** The compile features that CMake has names for, whatever the compiler. */
export function knownFeatures(language: "C" | "CXX", cmakeVersion: Bytes): Bytes[] {
  const known = STANDARDS[language].filter((standard) => atLeast(cmakeVersion, standard.sinceCMake ?? "0"));
  const names = [
    ...known.map(({ level }) => `std_${level}`),
    ...known.flatMap(({ features }) => features?.split(/\s+/) ?? []),
  ];
  return names.map((name) => `${language.toLowerCase()}_${name}`);
}
