/** Works a thing out for its first asker, and keeps it for the others. */
export function cached<Key, Value>(
  known: Pick<Map<Key, Value>, "has" | "get"> & { set(key: Key, value: Value): unknown },
  key: Key,
  make: () => Value,
): Value {
  if (!known.has(key)) known.set(key, make());
  return known.get(key) as Value;
}
