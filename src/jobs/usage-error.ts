/** The job was asked for something that makes no sense. A fault of the project is a diagnostic instead. */
export class UsageError extends Error {
  override readonly name = "UsageError";
}
