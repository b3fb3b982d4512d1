// The order in which ctest runs tests, and what must wait for what when they run side by side.
import type { Test } from "../../../ir/tests.js";
import type { Text } from "../../../ir/text.js";
import { getOrCreate, groupBy, unique } from "../../../support/collections.js";
import { isOn } from "../../../support/values.js";

export interface Scheduled {
  readonly test: Test;
  /** Earlier tests that must have ended. */
  readonly after: readonly Test[];
  /** The setups of its fixtures: it does not run if one has failed. */
  readonly needs: readonly Test[];
  /** The tests whose being picked brings this one along, as a setup or cleanup. */
  readonly serves: readonly Test[];
  /** Set when it waits, by way of other tests, for itself. */
  readonly isCircular: boolean;
}

export function property(test: Test, name: string): readonly Text[] {
  return test.properties.get(name) ?? [];
}

export function hasFlag(test: Test, name: string): boolean {
  return isOn(property(test, name)[0]);
}

export function schedule(tests: readonly Test[]): Scheduled[] {
  const fixtures = new Fixtures(tests);
  const byName = groupBy(tests, (test) => test.name);
  const positions = new Map(tests.map((test, index) => [test, index]));
  const dependenciesOf = (test: Test): Test[] =>
    unique([...property(test, "DEPENDS").flatMap((name) => byName.get(name) ?? []), ...fixtures.before(test)]).sort(
      (a, b) => (positions.get(a) ?? 0) - (positions.get(b) ?? 0),
    );

  const scheduled = new Map<Test, Scheduled | undefined>();
  const order: Scheduled[] = [];
  const turns = new Turns();
  const visit = (test: Test): void => {
    if (scheduled.has(test)) return;
    scheduled.set(test, undefined);
    const dependencies = dependenciesOf(test);
    dependencies.forEach(visit);
    const earlier = dependencies.filter((dependency) => scheduled.get(dependency));
    const entry = {
      test,
      after: unique([...earlier, ...turns.take(test)]),
      needs: fixtures.setupsOf(test),
      serves: fixtures.servedBy(test),
      isCircular: earlier.length < dependencies.length,
    };
    scheduled.set(test, entry);
    order.push(entry);
  };
  const cost = (test: Test): number => Number(property(test, "COST")[0]) || 0;
  tests.toSorted((a, b) => cost(b) - cost(a)).forEach(visit);
  return order;
}

class Fixtures {
  private readonly setups = new Map<Text, Test[]>();
  private readonly users = new Map<Text, Test[]>();

  constructor(tests: readonly Test[]) {
    for (const test of tests) {
      for (const name of property(test, "FIXTURES_SETUP")) getOrCreate(this.setups, name, () => []).push(test);
      for (const name of required(test)) getOrCreate(this.users, name, () => []).push(test);
    }
  }

  setupsOf(test: Test): Test[] {
    return unique(required(test).flatMap((name) => this.setups.get(name) ?? []));
  }

  before(test: Test): Test[] {
    const cleaned = property(test, "FIXTURES_CLEANUP");
    const earlier = cleaned.flatMap((name) => [...(this.setups.get(name) ?? []), ...(this.users.get(name) ?? [])]);
    return [...this.setupsOf(test), ...earlier];
  }

  servedBy(test: Test): Test[] {
    const served = new Set([test]);
    for (const helper of served) {
      for (const name of [...property(helper, "FIXTURES_SETUP"), ...property(helper, "FIXTURES_CLEANUP")]) {
        for (const user of this.users.get(name) ?? []) served.add(user);
      }
    }
    return [...served].slice(1);
  }
}

function required(test: Test): readonly Text[] {
  return hasFlag(test, "DISABLED") ? [] : property(test, "FIXTURES_REQUIRED");
}

/** Keeps apart the tests that RESOURCE_LOCK and RUN_SERIAL forbid to overlap, by having them run in order. */
class Turns {
  private readonly holders = new Map<Text, Test>();
  private serial: Test[] = [];
  private sinceSerial: Test[] = [];

  /** The earlier tests that this one waits for. */
  take(test: Test): Test[] {
    if (hasFlag(test, "RUN_SERIAL")) {
      const earlier = this.sinceSerial.length > 0 ? this.sinceSerial : this.serial;
      [this.serial, this.sinceSerial] = [[test], []];
      return earlier;
    }
    const locks = property(test, "RESOURCE_LOCK");
    const holders = locks.flatMap((lock) => this.holders.get(lock) ?? []);
    for (const lock of locks) this.holders.set(lock, test);
    this.sinceSerial.push(test);
    return [...this.serial, ...holders];
  }
}
