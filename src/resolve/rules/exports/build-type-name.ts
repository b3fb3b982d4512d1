// CMake names a package's file of locations after the build type. As a setting, that costs no further resolution.
import type { Setting } from "../../../ir/graph.js";
import type { InstallStep } from "../../../ir/install.js";
import { setting, type Text } from "../../../ir/text.js";
import { type Bytes, lowerCase } from "../../../support/bytes.js";
import type { Resolution } from "../../context.js";
import { buildTypesOf, unobservedBuildType } from "../../targets/view.js";

const NAME = "PACKAGE_CONFIG";

export const BUILD_TYPE_NAME: Text = setting(NAME);

/** The setting behind the hole, if any step uses it. */
export function buildTypeNameSettings(resolution: Resolution, installs: readonly InstallStep[]): Setting[] {
  if (!installs.some((step) => step.kind === "file" && step.destination.includes(BUILD_TYPE_NAME))) return [];
  const wordsOf = (buildType: Bytes): Text[] => [lowerCase(buildType) || "noconfig"];
  return [
    {
      name: NAME,
      kind: "flags",
      value: wordsOf(unobservedBuildType(resolution)),
      byBuildType: new Map(["", ...buildTypesOf(resolution)].map((buildType) => [buildType, wordsOf(buildType)])),
      description: "the build type, as the names of installed CMake package files spell it",
    },
  ];
}
