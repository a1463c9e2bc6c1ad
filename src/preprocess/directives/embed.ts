// `#embed` and `__has_embed` (C23 6.10.4).
import { Token } from "../../../assembly/shared/tokens.ts";
import { plainName } from "../expansion/features.ts";
import type { Search } from "../input/files.ts";
import { type PpToken, tokenFor } from "../input/token.ts";
import type { Preprocessor } from "../preprocessor.ts";
import { Limit } from "../setup/limits.ts";
import { evaluate } from "./conditions.ts";
import { accept, foldersFor } from "./include.ts";
import { balancedTokens, expect, type HeaderName, headerName, readLine } from "./line.ts";

/** The values of `__STDC_EMBED_NOT_FOUND__` and its kin. */
export const enum EmbedStatus {
  NotFound,
  Found,
  Empty,
}

interface Embed {
  header: HeaderName;
  limit: number;
  offset: number;
  prefix: PpToken[];
  suffix: PpToken[];
  if_empty: PpToken[];
  unknown: PpToken | null;
}

/** The tokens that replace the directive, or null for none. */
export function embed(pp: Preprocessor, operand: number): PpToken[] | null {
  const request = readLine(pp, operand, () => readEmbed(pp, Token.End));
  if (request === null) return null;
  const { header, unknown } = request;
  if (unknown !== null) return pp.error(unknown, "unknown-embed-parameter", unknown.text);
  const found = accept(pp, header, search(pp, header));
  if (found === null) return null;
  const bytes = chosenBytes(found.content, request);
  if (bytes.length === 0) return request.if_empty.length > 0 ? request.if_empty : null;
  if (bytes.length > Limit.EmbedBytes) return pp.error(header.place, "embed-too-large", header.name);

  const comma = tokenFor(header.place, Token.Comma, ",");
  const numbers = Array.from({ length: 256 }, (_, byte) => tokenFor(header.place, Token.Integer, String(byte)));
  const list = new Array<PpToken>(bytes.length * 2 - 1).fill({ ...comma, marks: 0 });
  for (let index = 0; index < bytes.length; index++) list[index * 2] = numbers[bytes[index]];
  return request.prefix.concat(list, request.suffix);
}

/** Reads the operand of `__has_embed`, after its `(`. */
export function embedStatus(pp: Preprocessor): EmbedStatus {
  const request = readEmbed(pp, Token.CloseParen);
  if (request === null || request.unknown !== null) return EmbedStatus.NotFound;
  const found = search(pp, request.header);
  if (found.status !== "found") return EmbedStatus.NotFound;
  return chosenBytes(found.content, request).length > 0 ? EmbedStatus.Found : EmbedStatus.Empty;
}

function chosenBytes(bytes: Uint8Array, { offset, limit }: Embed): Uint8Array {
  return bytes.subarray(offset, offset + limit);
}

/** `embedPaths` come before the header folders, and after the file's own. */
function search(pp: Preprocessor, header: HeaderName): Search<Uint8Array> {
  const folders = foldersFor(pp, header, false);
  const own = (pp.options.embedPaths ?? []).map((path) => ({ path, system: false, next: -1 }));
  folders.splice(header.angled ? 0 : 1, 0, ...own);
  return pp.files.findBytes(header.name, folders);
}

// header-name { [ vendor :: ] name [ ( balanced-tokens ) ] }
function readEmbed(pp: Preprocessor, closer: Token): Embed | null {
  const header = headerName(pp);
  if (header === null) return null;
  const request: Embed = { header, limit: Infinity, offset: 0, prefix: [], suffix: [], if_empty: [], unknown: null };
  let token = pp.expander.operand();
  while (token.kind !== closer) {
    if (token.kind !== Token.Identifier) return pp.expected(token, "a parameter of #embed");
    const place = token;
    let name = plainName(token.text);
    token = pp.expander.operand();
    if (token.kind === Token.Colon) {
      const second = expect(pp, Token.Colon, "'::'") && expect(pp, Token.Identifier, "a parameter of #embed");
      if (second === null) return null;
      name += `::${plainName(second.text)}`;
      token = pp.expander.operand();
    }
    const isNumber = name === "limit" || name === "gnu::offset" || name === "clang::offset";
    const list = name === "prefix" || name === "suffix" || name === "if_empty" ? name : null;
    if (!isNumber && list === null) request.unknown ??= tokenFor(place, Token.Identifier, name);
    if (token.kind !== Token.OpenParen) {
      if (isNumber || list !== null) return pp.expected(token, `'(' after ${name}`);
      continue;
    }
    if (isNumber) {
      const value = Number(evaluate(pp, Token.CloseParen));
      if (value < 0) return pp.error(place, "negative-embed-parameter", name);
      request[name === "limit" ? name : "offset"] = value;
    } else {
      // They are expanded where they are written out.
      const tokens = balancedTokens(pp, place, false);
      if (tokens === null) return null;
      if (list !== null) request[list] = tokens;
    }
    token = pp.expander.operand();
  }
  return request;
}
