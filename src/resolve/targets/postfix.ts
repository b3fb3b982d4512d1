// <CONFIG>_POSTFIX as a setting, so that one graph names the files of every build type.
import { setting, type Text } from "../../ir/text.js";
import { type Bytes, upperCase } from "../../support/bytes.js";
import type { Resolution } from "../context.js";
import { buildTypeSetting, declaredSettings } from "./settings.js";
import { buildTypesOf, type TargetView } from "./view.js";

const NAME = "POSTFIX";

export function postfixOf(view: TargetView): Text {
  const valueFor = (buildType: Bytes): Bytes => (buildType && view.property(`${upperCase(buildType)}_POSTFIX`)) ?? "";
  const values = buildTypesOf(view.resolution).map(valueFor);
  if (view.hasOwnBuildType || values.some((value) => !/^[\w.+-]*$/.test(value)))
    return view.evaluated(view.perBuildType("*_POSTFIX") ?? "") ?? "";
  if (values.every((value) => value === "")) return "";
  const wordsOf = (buildType: Bytes): Bytes[] => (valueFor(buildType) === "" ? [] : [valueFor(buildType)]);
  return buildTypeSetting(view.resolution, NAME, "what the build type adds to the names of files", wordsOf);
}

/** For code that looks into a name: the text with the postfixes of the build type in force. */
export function withPostfixesFilled(resolution: Resolution, text: Text): Text {
  if (!text.includes(NAME)) return text;
  return declaredSettings(resolution)
    .filter(({ name }) => name.startsWith(NAME) && text.includes(setting(name)))
    .reduce(
      (filled, { name, byBuildType }) =>
        filled.replaceAll(setting(name), byBuildType?.get(resolution.config)?.join("") ?? ""),
      text,
    );
}
