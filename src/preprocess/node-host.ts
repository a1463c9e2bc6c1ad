// The defaults that Node gives: the disk, and the process's folder and environment.
import { decodeQuickly, diskReader } from "./input/disk.ts";
import type { Host } from "./run.ts";
import { MAX_EPOCH } from "./setup/options.ts";

function sourceDateEpoch(): number | undefined {
  const text = process.env.SOURCE_DATE_EPOCH;
  if (!text) return undefined;
  return /^\d+$/.test(text) && Number(text) <= MAX_EPOCH ? Number(text) : Number.NaN;
}

export function nodeHost(): Host {
  return { decode: decodeQuickly, reader: diskReader, directory: process.cwd(), sourceDateEpoch: sourceDateEpoch() };
}
