// The layers of docs/architecture.md, as rules for dependency-cruiser. An import of a type counts too.

/** From the bottom up. A folder imports only from its own row and those before it. */
const LAYERS = [
  ["ast"],
  ["wasm"],
  ["parser", "targets"],
  ["ambiguity", "print", "analysis", "preprocess"],
  ["batch"],
  ["project", "search"],
  ["lsp"],
  ["cli"],
];

/** Where C's own recursion forces a cycle: productions hold each other, and so do types, sizes and constants. */
const CYCLES = ["^src/parser/grammar/", "^src/analysis/(types|values|layout|machine)/"];

/** Where types alone may form one: nodes hold each other, and each part of a machine is handed the whole. */
const TYPE_CYCLES = ["^src/ast/", "^src/ambiguity/", "^src/preprocess/", "^src/search/"];

const oneOf = (names) => `^src/(${names.join("|")})/`;

const layerRules = LAYERS.map((row, index) => ({
  name: `layer-of-${row.join("-")}`,
  from: { path: oneOf(row) },
  to: { path: "^src/", pathNot: oneOf(LAYERS.slice(0, index + 1).flat()) },
}));

const rules = [
  ...layerRules,
  { name: "folder-has-a-layer", from: {}, to: { path: "^src/[^/]+/", pathNot: oneOf(LAYERS.flat()) } },
  {
    name: "node-modules-only-where-there-is-a-disk",
    from: {
      path: "^src/",
      pathNot: [oneOf(["batch", "lsp", "cli"]), "^src/(preprocess|project)/.*\\b(node|disk)\\.ts$"],
    },
    to: { dependencyTypes: ["core"] },
  },
  {
    name: "parser-needs-only-the-loader",
    from: { path: "^src/index\\.ts$" },
    to: { path: "node_modules/", pathNot: "node_modules/@assemblyscript/loader/", reachable: true },
  },
  { name: "no-cycle", from: { path: "^src/", pathNot: [...CYCLES, ...TYPE_CYCLES] }, to: { circular: true } },
  {
    name: "no-cycle-of-values",
    from: { path: TYPE_CYCLES },
    to: { circular: true, viaOnly: { dependencyTypesNot: ["type-only", "type-import"] } },
  },
  // The launchers load chunks of the build.
  { name: "resolves", from: {}, to: { couldNotResolve: true, pathNot: "\\.cjs$" } },
];

export default {
  forbidden: rules.map((rule) => ({ ...rule, severity: "error" })),
  options: {
    tsPreCompilationDeps: true,
    doNotFollow: { path: "node_modules" },
    enhancedResolveOptions: { exportsFields: ["exports"], conditionNames: ["import", "node", "default"] },
  },
};
