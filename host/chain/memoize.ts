/** Keeps up to `capacity` values, and forgets the oldest first. */
export function memoize<T>(capacity: number): (key: string, make: (key: string) => T) => T {
  const cache = new Map<string, T>();
  let [lastKey, lastValue]: [string?, T?] = [];
  return (key, make) => {
    if (key === lastKey) return lastValue!;
    let value = cache.get(key);
    if (value === undefined) {
      cache.set(key, (value = make(key)));
      if (cache.size > capacity) cache.delete(cache.keys().next().value!);
    }
    lastKey = key;
    return (lastValue = value);
  };
}
