import type { Setting } from "../../ir/graph.js";
import { setting, type Text } from "../../ir/text.js";
import type { Slot } from "../../model/model.js";
import { type Bytes, upperCase } from "../../support/bytes.js";
import { makeCIdentifier } from "../../support/values.js";

/** The settings for what lies outside the project. */
export class SettingTable {
  private readonly byName = new Map<string, Setting>();

  /** The hole of the setting <stem><suffix>. Where that name has another value already, the stem gets a number. */
  declare(stem: string, suffix: string, fields: Omit<Setting, "name">): Text {
    const identity = ({ value, query }: Omit<Setting, "name">): string => JSON.stringify([value, query]);
    for (let count = 1; ; count++) {
      const name = count === 1 ? stem + suffix : `${stem}_${count}${suffix}`;
      const existing = this.byName.get(name);
      if (!existing) this.byName.set(name, { name, ...fields });
      if (!existing || identity(existing) === identity(fields)) return setting(name);
    }
  }

  get(name: string): Setting | undefined {
    return this.byName.get(name);
  }

  /** Sorted, so that the two settings of a package stand together. */
  all(): Setting[] {
    return [...this.byName.values()].sort((a, b) => (a.name < b.name ? -1 : 1));
  }
}

export const OUTSIDE_SETTINGS: Slot<SettingTable> = { create: () => new SettingTable() };

/** How the settings of a package, or of what a variable holds, start: PC_Foo_LIBRARY_RELEASE gives FOO. */
export function stemOf(name: Bytes): string {
  return upperCase(makeCIdentifier(name))
    .replace(/^_+(?=[A-Z])/, "")
    .replace(/^(PC|PKG)_(?=.)/, "")
    .replace(
      /(?<=.)(_(LIBS?|LIBRARY|LIBRARIES|INCLUDES?|DIRS?|PATH|RELEASE|DEBUG|EXECUTABLE|EXE|PROGRAM|BIN|COMMAND))+$/,
      "",
    );
}
