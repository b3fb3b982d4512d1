// The settings that choose a configuration, and the checks that stop make at any that was not derived.
import type { Alternatives } from "../../../ir/conditions.js";
import { ANY_DEPTH, ANY_PREFIX, type Limit, type Switch } from "../../../ir/switches.js";
import type { Bytes } from "../../../support/bytes.js";
import type { HelpLine } from "../housekeeping.js";
import { type ConditionText, SWITCH_MARK, switchValue } from "../merge/condition-text.js";
import { escapeForMake } from "../text/spelling.js";
import { assign, comment, conditional, line, paragraphs, type Statement } from "../text/syntax.js";

export interface Refusal {
  readonly when: Alternatives;
  /** Where and why the project fails. */
  readonly reason: Bytes;
}

export interface SwitchFacts {
  readonly switches: readonly Switch[];
  readonly frozenOptions: readonly string[];
  readonly refusals: readonly Refusal[];
  readonly limits: readonly Limit[];
  readonly text: ConditionText;
}

function stopIf(test: string, message: string): Statement {
  return conditional(test, [line(`  $(error ${message})`)]);
}

/** Free text inside $(error): only a parenthesis without a partner could end the call. */
function messageText(text: Bytes): string {
  return escapeForMake(
    text
      .replace(/[ \t\r\n]+/g, " ")
      .replaceAll("(", "[")
      .replaceAll(")", "]")
      .replaceAll("\\", "/"),
  );
}

function listed(values: readonly Bytes[]): string {
  const named = values.filter((value) => value !== "");
  return named.length > 1 ? `${named.slice(0, -1).join(", ")} or ${named.at(-1)}` : named.join("");
}

export function lowerSwitches(facts: SwitchFacts): Statement[] {
  const { switches, text } = facts;
  const refusals = facts.refusals.flatMap(({ when, reason }) =>
    when.map((all) =>
      stopIf(
        text.test({ alternatives: [all], isNegated: false }),
        `${text.describe(all)} was refused when converting: ${messageText(reason)}`,
      ),
    ),
  );
  return paragraphs(
    switches.filter(({ kind }) => kind === "build-type").flatMap(buildTypeSetting),
    ...optionSettings(switches.filter(({ kind }) => kind === "option")),
    switches.filter(({ kind }) => kind === "depth").flatMap(libdirSetting),
    switches.filter((one) => one.kind === "prefix" && one.name !== "PREFIX").flatMap(prefixKindSetting),
    refusals,
    facts.limits.map((limit) => limitCheck(switches, limit)),
    frozenOptionCheck(facts.frozenOptions),
  );
}

function invalid(chosen: Switch): string {
  const value = chosen.values.includes("") ? switchValue(chosen) : `$(or ${switchValue(chosen)},none)`;
  return `ifneq ($(filter-out ${chosen.values.filter(Boolean).join(" ")},${value}),)`;
}

function buildTypeSetting(type: Switch): Statement[] {
  const advice = `for another, convert again with -DCMAKE_BUILD_TYPE=${switchValue(type)}`;
  return [
    assign(type.name, "?=", type.values.slice(0, 1).filter(Boolean)),
    stopIf(invalid(type), `BUILD_TYPE must be ${listed(type.values)}; ${advice}`),
  ];
}

function optionSettings(options: readonly Switch[]): Statement[][] {
  if (options.length === 0) return [];
  const isPlainBoolean = ({ values }: Switch): boolean =>
    values.length === 2 && values.includes("ON") && values.includes("OFF");
  const booleans = options.filter(isPlainBoolean).map(({ name }) => name);
  const settings = options.flatMap((option) => [
    comment(describeOption(option)),
    assign(SWITCH_MARK + option.name, "?=", option.values.slice(0, 1).filter(Boolean)),
  ]);
  const checks = [
    ...(booleans.length > 0
      ? [
          assign("BOOLEAN_OPTIONS", ":=", booleans),
          line(
            "$(foreach name,$(BOOLEAN_OPTIONS),$(if $(filter ON OFF,$($(name))),,$(error $(name) must be ON or OFF)))",
          ),
        ]
      : []),
    ...options
      .filter((option) => !isPlainBoolean(option))
      .map((option) => stopIf(invalid(option), `${option.name} must be ${listed(option.values)}`)),
  ];
  return [[comment("Options")], settings, checks];
}

function describeOption({ name, description, values, usualValue }: Switch): string {
  const unset =
    values[0] === "" ? ` (when empty the project decides${usualValue ? `, usually for ${usualValue}` : ""})` : "";
  return (description || name).replace(/[ \t\r\n]+/g, " ") + unset;
}

/** GNUInstallDirs' rule: a folder for the architecture under Debian's /usr, lib64 on most other 64-bit Linux. */
const MACHINE_LIBDIR = [
  assign("multiarch", ":=", [
    "$(if $(filter /usr,$(PREFIX)),$(addprefix /,$(shell $(CC) -print-multiarch 2>/dev/null)))",
  ]),
  assign("lib64", ":=", ["$(if $(wildcard /etc/alpine-release /etc/arch-release),,$(if $(wildcard /lib64/.),64))"]),
  assign("LIBDIR", "?=", ["lib$(if $(wildcard /etc/debian_version),$(multiarch),$(lib64))"]),
];

function libdirSetting(depth: Switch): Statement[] {
  const setting = depth.usualValue === undefined ? MACHINE_LIBDIR : [assign("LIBDIR", "?=", [depth.usualValue])];
  const tooDeep = depth.values.includes(ANY_DEPTH) ? "" : "$(word 3,$(subst /, ,$(LIBDIR)))";
  const message = `LIBDIR must lie ${tooDeep && "at most two folders "}below PREFIX; for another, convert again with -DCMAKE_INSTALL_LIBDIR=$(LIBDIR)`;
  return [
    ...setting,
    ...(tooDeep ? [assign(depth.name, ":=", ["$(words $(subst /, ,$(LIBDIR)))"])] : []),
    stopIf(`ifneq ($(words $(LIBDIR))$(filter /% ../%,$(LIBDIR))${tooDeep},1)`, message),
  ];
}

function widerLast(a: string, b: string): number {
  return a.includes("%") ? b.length - a.length : 0;
}

function prefixKindSetting(prefix: Switch): Statement[] {
  const special = prefix.values
    .filter((value) => value !== ANY_PREFIX)
    .sort((a, b) => Number(a.includes("%")) - Number(b.includes("%")) || widerLast(a, b));
  const tests = special.map((value) => `$(if $(filter ${value},$(PREFIX)),${value})`);
  return [
    comment("The project treats these prefixes in a way of their own."),
    assign(prefix.name, ":=", [`$(or ${tests.join(",")})`]),
  ];
}

function limitCheck(switches: readonly Switch[], { switches: members, most }: Limit): Statement {
  const limited = switches.filter((_, index) => members.includes(index));
  const changed = limited
    .map((one) => `$(filter-out ${one.name}=${one.values[0]},${one.name}=${switchValue(one)})`)
    .join(" ");
  const message = `$(strip ${changed}): this combination was not derived; convert again with these as -D arguments`;
  return stopIf(`ifneq ($(word ${most + 1},${changed}),)`, message);
}

function frozenOptionCheck(names: readonly string[]): Statement[] {
  if (names.length === 0) return [];
  return [
    assign("FROZEN_OPTIONS", ":=", names),
    line(
      [
        "$(foreach name,$(FROZEN_OPTIONS),$(if $(filter command,$(origin $(name))), \\",
        "  $(error $(name) was fixed when converting; convert again with -D$(name)=$($(name)) or --keep-option $(name))))",
      ].join("\n"),
    ),
  ];
}

export function switchHelp(switches: readonly Switch[]): HelpLine[] {
  return switches.flatMap((one): HelpLine[] => {
    const name = `${one.name}=${one.values[0] || (one.usualValue ?? "")}`;
    if (one.kind === "build-type") return [[name, listed(one.values)]];
    if (one.kind === "depth") return [["LIBDIR", "Where libraries are installed, below PREFIX"]];
    const choices = one.values.includes("ON") ? "" : ` (${listed(one.values)})`;
    return one.kind === "option" ? [[name, one.description + choices]] : [];
  });
}
