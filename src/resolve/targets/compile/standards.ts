// The flag that selects a language standard, from <LANG>_STANDARD and the compile features.
import type { Flag } from "../../../ir/targets.js";
import { raisedStandard, STANDARD_LEVELS } from "../../../model/standard-levels.js";
import type { Bytes } from "../../../support/bytes.js";
import { isOn } from "../../../support/values.js";
import { flagOf } from "../flags.js";
import { type Requirement, requirementsOf } from "../requirements.js";
import { perTarget, type TargetView } from "../view.js";

const featuresOf = perTarget("compile features", (view) => requirementsOf(view, "COMPILE_FEATURES"));

/** Objective-C follows the properties of C unless it has its own. */
function languageProperty(view: TargetView, language: Bytes, suffix: Bytes): Bytes | undefined {
  return view.property(`${language}_${suffix}`) ?? view.property(`${language.replace(/^OBJ/, "")}_${suffix}`);
}

/** The standard that was asked for, raised as far as the features need. Undefined leaves it to the compiler. */
const standardOf = perTarget("language standard", (view, language: Bytes): Requirement | undefined => {
  const asked = languageProperty(view, language, "STANDARD");
  let standard = asked === undefined ? undefined : { value: asked, origin: view.originOf(`${language}_STANDARD`) };
  for (const feature of featuresOf(view)) {
    const value = raisedStandard((name) => view.definition(name), language, feature.value, standard?.value);
    if (value !== undefined) standard = { ...feature, value };
  }
  return standard;
});

/** For $<COMPILE_FEATURES>: whether the standard that the target is built with has the feature. */
export function hasCompileFeature(view: TargetView, feature: Bytes, choosesLibraries: boolean): boolean {
  const language = feature.startsWith("c_") ? "C" : "CXX";
  if (!view.list(`CMAKE_${language}_COMPILE_FEATURES`).includes(feature)) return false;
  // While the libraries are being chosen, what they would ask for cannot count.
  const standard = choosesLibraries ? languageProperty(view, language, "STANDARD") : standardOf(view, language)?.value;
  return raisedStandard((name) => view.definition(name), language, feature, standard) === undefined;
}

export function checkCompileFeatures(view: TargetView): void {
  for (const { value, origin } of featuresOf(view)) {
    const language = /^(c|cxx)_/.exec(value)?.[1]?.toUpperCase();
    const known = view.list(`CMAKE_${language}_COMPILE_FEATURES`);
    if (language ? known.length === 0 || known.includes(value) : /^(cuda|hip)_std_/.test(value)) continue;
    view.error(
      "unknown-feature",
      `the compiler does not have the feature "${value}", which "${view.target.name}" needs`,
      { origin },
    );
  }
}

export function standardFlags(view: TargetView, language: Bytes): Flag[] {
  const variable = optionVariable(view, language);
  const cause = standardOf(view, language) ?? { origin: view.originOf(`${language}_EXTENSIONS`) };
  return variable === undefined ? [] : view.list(variable).map((value) => flagOf(view, { ...cause, value }));
}

function optionVariable(view: TargetView, language: Bytes): Bytes | undefined {
  const levels = STANDARD_LEVELS.get(language);
  const byDefault = view.variable(`CMAKE_${language}_STANDARD_DEFAULT`);
  if (!levels || byDefault === "") return undefined;
  // Since CMP0128 there is a flag only where the compiler's default does not do.
  const isMinimal = view.target.directory.policies.isNew(128);
  const extendsByDefault = isOn(view.definition(`CMAKE_${language}_EXTENSIONS_DEFAULT`));
  const asked = languageProperty(view, language, "EXTENSIONS");
  const extensions = asked === undefined ? !isMinimal || extendsByDefault : isOn(asked);
  const optionFor = (level: Bytes): Bytes =>
    `CMAKE_${language}${level}_${extensions ? "EXTENSION" : "STANDARD"}_COMPILE_OPTION`;
  const standard = standardOf(view, language);
  if (!standard) return isMinimal && extensions !== extendsByDefault ? optionFor(byDefault) : undefined;

  const wanted = levels.indexOf(standard.value);
  const isRequired = isOn(languageProperty(view, language, "STANDARD_REQUIRED"));
  const exists = (level: Bytes): boolean => view.definition(optionFor(level)) !== undefined;
  if (wanted < 0 || (isRequired && !exists(standard.value))) {
    view.error(
      "unknown-standard",
      `"${view.target.name}" needs ${language} standard "${standard.value}", which the compiler does not have`,
      {
        origin: standard.origin,
        help: `it has ${levels.filter(exists).join(", ")}`,
      },
    );
    return undefined;
  }
  if (isRequired) return optionFor(standard.value);
  const usual = levels.indexOf(byDefault);
  if (isMinimal ? wanted < usual || extensions !== extendsByDefault : wanted <= usual) return optionFor(standard.value);
  const nearest = levels.slice(usual + 1, wanted + 1).findLast(exists);
  return nearest && optionFor(nearest);
}
