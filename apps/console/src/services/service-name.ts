const LONGEST = 56;

/** A name that the gateway accepts and no service has, from a file's name up to its first dot. */
export function nameForFile(fileName: string, taken: readonly string[]): string {
  const stem = (fileName.split('.').find(Boolean) ?? '').normalize();
  const base = (stem.match(/[\p{L}\p{N}_]+/gu) ?? ['service']).join('-').slice(0, LONGEST);
  const used = new Set(taken.map((name) => name.toLowerCase()));
  let name = base;
  for (let count = 2; used.has(name.toLowerCase()); count++) name = `${base}-${count}`;
  return name;
}
