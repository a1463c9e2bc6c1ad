// The colours of the text. Tokens give most; the tree tells which names are types and macros.
import { type Node, type ParseOptions, type TokenType, tokenize, walk } from "ambic";
import { type Highlights, STYLES } from "../protocol.ts";

type Style = (typeof STYLES)[number];

const TOKEN_STYLES: Partial<Record<TokenType, Style>> = {
  Keyword: "keyword",
  IntegerConstant: "number",
  FloatingConstant: "number",
  CharacterConstant: "string",
  StringLiteral: "string",
  HeaderName: "string",
  Directive: "directive",
  Comment: "comment",
};

function nameStyles(ast: Node): Map<number, Style> {
  const styles = new Map<number, Style>();
  walk(ast, {
    enter(node, { skip }) {
      if (node.type === "TypedefName" || node.type === "BasicTypeSpecifier") styles.set(node.start, "type");
      else if (node.type.startsWith("Ambiguous")) skip();
      else if (/^Macro(?!Do|Block)/.test(node.type) && !("specifiers" in node && node.specifiers.length > 0)) {
        styles.set(node.start, "directive");
      }
    },
  });
  return styles;
}

export function highlights(text: string, ast: Node, { standard, extensions }: ParseOptions): Highlights {
  const names = nameStyles(ast);
  const records: number[] = [];
  for (const { type, start, end } of tokenize(text, { standard, extensions, comments: true })) {
    const style = names.get(start) ?? TOKEN_STYLES[type];
    if (style) records.push(start, end, STYLES.indexOf(style));
  }
  return Uint32Array.from(records);
}
