// The arguments that FetchContent and ExternalProject share.
import type { Bytes } from "../../../support/bytes.js";
import type { KeywordSchema } from "../../../support/keywords.js";
import { isOn, splitList } from "../../../support/values.js";

const STEPS = ["DOWNLOAD", "UPDATE", "PATCH", "CONFIGURE", "BUILD", "INSTALL", "TEST"];

const WITH_VALUE = `
PREFIX TMP_DIR STAMP_DIR LOG_DIR DOWNLOAD_DIR SOURCE_DIR BINARY_DIR INSTALL_DIR SUBBUILD_DIR SOURCE_SUBDIR URL_HASH
URL_MD5 DOWNLOAD_NAME DOWNLOAD_EXTRACT_TIMESTAMP DOWNLOAD_NO_EXTRACT DOWNLOAD_NO_PROGRESS TIMEOUT INACTIVITY_TIMEOUT
HTTP_USERNAME HTTP_PASSWORD TLS_VERSION TLS_VERIFY TLS_CAINFO NETRC NETRC_FILE GIT_REPOSITORY GIT_TAG GIT_REMOTE_NAME
GIT_SUBMODULES_RECURSE GIT_SHALLOW GIT_PROGRESS GIT_REMOTE_UPDATE_STRATEGY SVN_REPOSITORY SVN_REVISION SVN_USERNAME
SVN_PASSWORD SVN_TRUST_CERT HG_REPOSITORY HG_TAG CVS_REPOSITORY CVS_MODULE CVS_TAG UPDATE_DISCONNECTED CMAKE_GENERATOR
CMAKE_GENERATOR_PLATFORM CMAKE_GENERATOR_TOOLSET CMAKE_GENERATOR_INSTANCE CONFIGURE_HANDLED_BY_BUILD BUILD_IN_SOURCE
BUILD_ALWAYS BUILD_JOB_SERVER_AWARE INSTALL_JOB_SERVER_AWARE TEST_BEFORE_INSTALL TEST_AFTER_INSTALL TEST_EXCLUDE_FROM_MAIN
LOG_MERGED_STDOUTERR LOG_OUTPUT_ON_FAILURE LIST_SEPARATOR`;

const WITH_LIST = `
URL HTTP_HEADER GIT_SUBMODULES GIT_CONFIG CMAKE_ARGS CMAKE_CACHE_ARGS CMAKE_CACHE_DEFAULT_ARGS BUILD_BYPRODUCTS
INSTALL_BYPRODUCTS DEPENDS STEP_TARGETS INDEPENDENT_STEP_TARGETS FIND_PACKAGE_ARGS COMMAND`;

export function detailKeywords(): KeywordSchema {
  const each = (names: string | string[], kind: KeywordSchema[string]): [string, KeywordSchema[string]][] =>
    (typeof names === "string" ? names.trim().split(/\s/) : names).map((name) => [name, kind]);
  return Object.fromEntries([
    ...each("QUIET SYSTEM EXCLUDE_FROM_ALL OVERRIDE_FIND_PACKAGE", "flag"),
    ...each(WITH_VALUE, "value"),
    ...each(
      STEPS.flatMap((step) => [`LOG_${step}`, `USES_TERMINAL_${step}`]),
      "value",
    ),
    ...each(WITH_LIST, "list"),
    ...each(
      STEPS.flatMap((step) => [`${step}_COMMAND`, `${step}_ENVIRONMENT_MODIFICATION`]),
      "list",
    ),
  ]);
}

/** Not parseKeywords, because COMMAND adds a line to the step before it and FIND_PACKAGE_ARGS takes all the rest. */
export class Details {
  private readonly lines = new Map<string, Bytes[][]>();

  constructor(args: readonly Bytes[]) {
    const keywords = detailKeywords();
    let current = "";
    for (const arg of args) {
      if (current === "FIND_PACKAGE_ARGS" || !Object.hasOwn(keywords, arg)) this.lines.get(current)?.at(-1)?.push(arg);
      else {
        if (arg !== "COMMAND") current = arg;
        this.lines.set(current, [...(this.lines.get(current) ?? []), []]);
      }
    }
  }

  has(keyword: string): boolean {
    return this.lines.has(keyword);
  }

  list(keyword: string): Bytes[] {
    return (this.lines.get(keyword) ?? []).flat().flatMap((arg) => splitList(arg));
  }

  value(keyword: string): Bytes | undefined {
    return this.list(keyword)[0];
  }

  /** For a keyword that stands alone or with a truth value. */
  isOn(keyword: string): boolean {
    return this.has(keyword) && isOn(this.value(keyword) ?? "ON");
  }

  /** The command lines of a step; undefined where the project leaves it at its default. */
  commands(step: string): Bytes[][] | undefined {
    const lines = this.lines.get(`${step}_COMMAND`)?.map((line) => line.flatMap((arg) => splitList(arg)));
    return lines?.filter((line) => line.length > 0);
  }
}
