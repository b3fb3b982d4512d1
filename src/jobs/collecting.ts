import { Diagnostics, ProjectError } from "../support/diagnostics.js";
import { type Message, type MessageRoots, toMessage } from "./messages.js";

export interface ProjectRun<Value> {
  /** Undefined when a fatal error ended the work. */
  readonly value: Value | undefined;
  readonly messages: Message[];
}

/** Turns a fatal error of the work into a message among its others. */
export async function collecting<Value>(
  roots: MessageRoots,
  work: (diagnostics: Diagnostics) => Promise<Value>,
): Promise<ProjectRun<Value>> {
  const diagnostics = new Diagnostics();
  let value: Value | undefined;
  try {
    value = await work(diagnostics);
  } catch (error) {
    if (!(error instanceof ProjectError)) throw error;
    diagnostics.error(error.problem);
  }
  return { value, messages: diagnostics.all.map((diagnostic) => toMessage(diagnostic, roots)) };
}
