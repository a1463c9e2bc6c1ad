// Built as a chunk of its own, for `displayWidth` to load. The package is an ES module, which Node 20 cannot `require`.
export { default as stringWidth } from "string-width";
