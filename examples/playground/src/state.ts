// What the user has set, and the link that carries it.

export interface State {
  source: string;
  query: string;
  /** The page has one list of matches, so this or the query is empty. */
  pattern: string;
  /** The names that the user has turned into types or values. */
  roles: [name: string, role: "type" | "value"][];
  // The rest are the fields of the options form.
  keep: boolean;
  preprocess: boolean;
  strict: boolean;
  gnu: boolean;
  msvc: boolean;
  skipBodies: boolean;
  standard: string;
  typedefs: string;
  defines: string;
}

export const DEFAULTS: Readonly<State> = {
  source: "",
  query: "",
  pattern: "",
  roles: [],
  keep: false,
  preprocess: false,
  strict: false,
  gnu: true,
  msvc: true,
  skipBodies: false,
  standard: "",
  typedefs: "",
  defines: "",
};

/** Old links must keep opening: a change of format takes a new prefix. */
const PREFIX = "#v1=";

/** More source than this makes a link too long to pass around. */
export const MAX_LINKED_SOURCE = 200_000;

/** What a link may inflate to. JSON spells a control character in six bytes. */
const MAX_LINKED_BYTES = 8 * MAX_LINKED_SOURCE;

export async function toHash(state: State): Promise<string> {
  const stream = new Blob([JSON.stringify(state)]).stream().pipeThrough(new CompressionStream("deflate-raw"));
  const bytes = new Uint8Array(await new Response(stream).arrayBuffer());
  const base64 = btoa(Array.from(bytes, (byte) => String.fromCharCode(byte)).join(""));
  return PREFIX + base64.replaceAll("+", "-").replaceAll("/", "_").replaceAll("=", "");
}

async function inflate(base64: string): Promise<unknown> {
  const bytes = Uint8Array.from(atob(base64.replaceAll("-", "+").replaceAll("_", "/")), (char) => char.charCodeAt(0));
  let size = 0;
  const limit = new TransformStream<Uint8Array, Uint8Array>({
    transform(chunk, controller) {
      size += chunk.length;
      if (size > MAX_LINKED_BYTES) throw new RangeError("the link holds too much");
      controller.enqueue(chunk);
    },
  });
  const stream = new Blob([bytes]).stream().pipeThrough(new DecompressionStream("deflate-raw")).pipeThrough(limit);
  return new Response(stream).json();
}

function isRole(entry: unknown): boolean {
  return Array.isArray(entry) && typeof entry[0] === "string" && (entry[1] === "type" || entry[1] === "value");
}

/** Null where the link is damaged. A field of the wrong kind gets its default. */
export async function fromHash(hash: string): Promise<State | null> {
  if (!hash.startsWith(PREFIX)) return null;
  const stored = Object(await inflate(hash.slice(PREFIX.length)).catch(() => null));
  if (typeof stored.source !== "string") return null;
  const fields = Object.entries(DEFAULTS).map(([key, value]) => [
    key,
    typeof stored[key] === typeof value ? stored[key] : value,
  ]);
  return { ...Object.fromEntries(fields), roles: Array.isArray(stored.roles) ? stored.roles.filter(isRole) : [] };
}
