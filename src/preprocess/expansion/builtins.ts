// The macros that are there before the first line: those that are computed at each use, and the predefined ones.
import { Token } from "../../../assembly/shared/tokens.ts";
import type { Standard } from "../../wasm/keywords.ts";
import { EmbedStatus, embedStatus } from "../directives/embed.ts";
import { foldersFor } from "../directives/include.ts";
import { balancedTokens, headerName } from "../directives/line.ts";
import { folderOf } from "../input/paths.ts";
import { escaped, type PpToken, texts, tokenFor } from "../input/token.ts";
import { keepPragmaOperator, type Preprocessor } from "../preprocessor.ts";
import { emulatedTarget, entriesOf, type PreprocessOptions } from "../setup/options.ts";
import { defines } from "../target/headers.ts";
import { macrosOfTarget } from "../target/macros.ts";
import { clangFeatures, defaultFeatures, featureKey, isUnasked } from "./features.ts";
import { type Builtin, newMacro } from "./macros.ts";

const VERSIONS: Readonly<Record<Standard, string | null>> = {
  c89: null,
  c99: "199901L",
  c11: "201112L",
  c17: "201710L",
  c23: "202311L",
};

const MONTHS = ["Jan", "Feb", "Mar", "Apr", "May", "Jun", "Jul", "Aug", "Sep", "Oct", "Nov", "Dec"];
const WEEKDAYS = ["Sun", "Mon", "Tue", "Wed", "Thu", "Fri", "Sat"];

/** The tests whose operand is expanded first. */
const EXPANDING_TESTS = /attribute$|^__has_builtin$/;

/** `#define` lines. */
export function predefinedText(options: PreprocessOptions): string {
  const { compiler, standard = "c23", extensions } = options;
  if (compiler !== undefined) return compiler.macros;
  const version = VERSIONS[standard];
  const row = emulatedTarget(options);
  const isStrict = extensions?.length === 0 || entriesOf(options.defines).some(([name]) => name === "__STRICT_ANSI__");
  return defines([
    // Microsoft's headers take it to mean that the extensions are off.
    ...(row?.microsoft ? [] : ["__STDC__ 1"]),
    "__STDC_HOSTED__ 1",
    "__STDC_UTF_16__ 1",
    "__STDC_UTF_32__ 1",
    `__STDC_EMBED_NOT_FOUND__ ${EmbedStatus.NotFound}`,
    `__STDC_EMBED_FOUND__ ${EmbedStatus.Found}`,
    `__STDC_EMBED_EMPTY__ ${EmbedStatus.Empty}`,
    ...(version === null ? [] : [`__STDC_VERSION__ ${version}`]),
    ...(extensions?.length === 0 ? ["__STRICT_ANSI__ 1"] : []),
    ...Array.from(row ? macrosOfTarget(row, isStrict) : [], ([name, body]) => `${name} ${body}`),
  ]);
}

export function defineBuiltins(pp: Preprocessor, mainPath: string): void {
  const { compiler, sourceDateEpoch } = pp.options;
  const isClang = emulatedTarget(pp.options)?.flavour === "clang";
  const features = compiler?.features ?? (isClang ? clangFeatures() : defaultFeatures(pp.gnu));
  const now = new Date();
  // Its UTC fields are what is shown: the epoch as it is, the present in local time.
  const clock = new Date(
    sourceDateEpoch === undefined ? +now - now.getTimezoneOffset() * 60_000 : sourceDateEpoch * 1000,
  );
  const builtins: Record<string, Builtin> = {
    __LINE__: (_, name) => number(name, pp.origin(pp.expander.lineSite(name)).line),
    __FILE__: (_, name) => string(name, remapped(pp, pp.input.name)),
    __FILE_NAME__: (_, name) => string(name, pp.input.name.slice(folderOf(pp.input.name).length)),
    __BASE_FILE__: (_, name) => string(name, remapped(pp, mainPath)),
    __INCLUDE_LEVEL__: (_, name) => number(name, pp.input.depth),
    __COUNTER__: (_, name) => number(name, pp.counter++),
    __DATE__: dated(clock, (day, _time, year) => `${day} ${year}`),
    __TIME__: dated(clock, (_day, time) => time),
    __TIMESTAMP__: dated(clock, (day, time, year) => `${WEEKDAYS[clock.getUTCDay()]} ${day} ${time} ${year}`),
    _Pragma: keepPragmaOperator,
    __has_include: test(() => hasInclude(pp, false)),
    __has_include_next: test(() => hasInclude(pp, true)),
  };
  for (const [feature, answers] of entriesOf(features)) {
    builtins[feature] = test((name) => {
      if (feature === "__has_embed") return embedStatus(pp);
      const operand = balancedTokens(pp, name, EXPANDING_TESTS.test(feature));
      if (operand === null) return 0;
      const key = featureKey(feature, texts(pp.expander.spendText(operand)).join(""));
      if (Object.hasOwn(answers, key)) return answers[key];
      if (compiler && !pp.input.system && isUnasked(feature, key)) pp.warn(name, "unasked-feature", feature, key);
      return answers["*"] ?? 0;
    });
  }
  for (const [name, builtin] of Object.entries(builtins)) {
    pp.word(name).macro = newMacro(name, null, false, builtin, pp.input, pp.input.file.last, pp.input.file.last);
  }
}

function number(name: PpToken, value: number): PpToken {
  return tokenFor(name, Token.Integer, String(value));
}

function string(name: PpToken, value: string): PpToken {
  return tokenFor(name, Token.String, `"${escaped(value)}"`);
}

function remapped(pp: Preprocessor, path: string): string {
  const match = entriesOf(pp.options.macroPrefixMap).findLast(([prefix]) => path.startsWith(prefix));
  return match === undefined ? path : match[1] + path.slice(match[0].length);
}

function dated(clock: Date, format: (day: string, time: string, year: number) => string): Builtin {
  return (pp, name) => {
    if (Number.isNaN(clock.getTime())) {
      pp.error(name, "invalid-source-date");
      return string(name, "");
    }
    const day = `${MONTHS[clock.getUTCMonth()]} ${String(clock.getUTCDate()).padStart(2)}`;
    return string(name, format(day, clock.toISOString().slice(11, 19), clock.getUTCFullYear()));
  };
}

/** An operator with an operand in parentheses, which `read` takes up to and with the `)`. */
function test(read: (name: PpToken) => number): Builtin {
  return (pp, name) => {
    if (pp.expander.takeOpenParen()) return number(name, read(name));
    pp.error(name, "malformed-operand", name.text, "an operand in parentheses");
    return number(name, 0);
  };
}

function hasInclude(pp: Preprocessor, next: boolean): number {
  const header = headerName(pp);
  if (header === null) return 0;
  if (pp.expander.operand().kind !== Token.CloseParen) {
    pp.error(header.place, "malformed-operand", "__has_include", "one header's name in parentheses");
  }
  return Number(pp.files.findSource(header.name, foldersFor(pp, header, next)).status === "found");
}
