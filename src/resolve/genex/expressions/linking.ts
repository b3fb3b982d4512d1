// Expressions that mark up link libraries and link options.
import { splitList } from "../../../support/values.js";
import { type Expression, type ExpressionTable, type GenexCall, invalid } from "../expression.js";

export const LINKING: ExpressionTable = {
  LINK_ONLY: onlyFor("link"),
  COMPILE_ONLY: onlyFor("compile"),
  LINK_LIBRARY: { arity: [1, Infinity], evaluate: withFeature },
  LINK_GROUP: { arity: [1, Infinity], evaluate: withFeature },
  HOST_LINK: { arity: [1, Infinity], evaluate: (call) => linkOptions(call).join(";") },
  // Only CUDA has a device link step.
  DEVICE_LINK: { arity: [1, Infinity], evaluate: (call) => (linkOptions(call), "") },
};

function requireLibraries({ name, context }: GenexCall): "compile" | "link" {
  return context.libraries ?? invalid(`$<${name}> may only be used among link libraries`);
}

function onlyFor(purpose: "compile" | "link"): Expression {
  return { arity: [1, 1], evaluate: (call) => (requireLibraries(call) === purpose ? call.arg(0) : "") };
}

/** The libraries between two marker items, <LINK_GROUP:feature> and </LINK_GROUP:feature>, which ordering reads. */
function withFeature(call: GenexCall): string {
  requireLibraries(call);
  const [feature = "", ...items] = call.args().flatMap((arg) => splitList(arg));
  if (!/^\w+$/.test(feature)) invalid(`$<${call.name}> needs the name of a feature first, but got "${feature}"`);
  const open = `<${call.name}:${feature}>`;
  const close = `</${call.name}:${feature}>`;
  const isGroup = call.name === "LINK_GROUP";
  const libraries = isGroup ? items : items.filter((item) => item !== open && item !== close);
  if (libraries.some((item) => item.startsWith("<LINK_GROUP:") || item.startsWith(`<${call.name}:`))) {
    invalid(
      `$<${call.name}> cannot hold a $<LINK_GROUP>${isGroup ? "" : ", nor a $<LINK_LIBRARY> of another feature"}`,
    );
  }
  return libraries.length === 0 ? "" : [open, ...libraries, close].join(";");
}

function linkOptions(call: GenexCall): string[] {
  if (!call.context.property?.name.endsWith("LINK_OPTIONS"))
    invalid(`$<${call.name}> may only be used in link options`);
  return call.args();
}
