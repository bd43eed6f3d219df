import type { Plain, PlainRecord } from '../api/types.js';

const MOST_COLUMNS = 7;
const RARE = 0.05;

export interface RecordTable {
  readonly columns: readonly string[];
  readonly rows: readonly { readonly record: PlainRecord; readonly cells: ReadonlyMap<string, string> }[];
}

/** The columns are the fields that tell these records apart best. Rare ones and repeats of the key are left out. */
export function tabulate(records: readonly PlainRecord[]): RecordTable {
  const rows = records.map((record) => ({ record, cells: new Map(cellsOf(record.fields, '')) }));
  const paths = [...new Set(rows.flatMap(({ cells }) => [...cells.keys()]))];
  const isInformative = (path: string): boolean =>
    rows.filter(({ record, cells }) => cells.has(path) && cells.get(path)?.toLowerCase() !== record.key.toLowerCase())
      .length >
    rows.length * RARE;
  const informative = paths.filter(isInformative);
  const variety = new Map(informative.map((path) => [path, new Set(rows.map(({ cells }) => cells.get(path))).size]));
  const best = informative.toSorted((a, b) => (variety.get(b) ?? 0) - (variety.get(a) ?? 0)).slice(0, MOST_COLUMNS);
  return { columns: informative.filter((path) => best.includes(path)), rows };
}

function cellsOf(fields: Readonly<Record<string, Plain>>, parent: string): [string, string][] {
  return Object.entries(fields).flatMap(([name, value]): [string, string][] => {
    const isGroup = typeof value === 'object' && value !== null && !Array.isArray(value);
    return isGroup ? cellsOf(value, `${parent}${name}/`) : [[parent + name, textOf(value)]];
  });
}

function textOf(value: Plain): string {
  if (Array.isArray(value)) return value.map(textOf).join(', ');
  return typeof value === 'string' ? value : JSON.stringify(value);
}
