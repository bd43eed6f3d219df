import { ADMIN, STAFF, SUFFIX, startSlapd as start } from '../../test-traces/recorders/servers/slapd.mjs';

export interface SlapdOptions {
  /** Entries to load besides the suffix and `ou=staff`, each with its `dn` first. */
  readonly entries?: readonly Record<string, string | string[]>[];
  /** Further slapd.conf lines for the database, such as access rules. */
  readonly settings?: readonly string[];
}

export interface Slapd {
  readonly port: number;
  readonly url: string;
  readonly suffix: string;
  /** The DN of an organizational unit to add people to. */
  readonly staff: string;
  readonly admin: { readonly dn: string; readonly password: string };
  /** Ends the server and removes its files. */
  stop(): Promise<void>;
}

/** A throw-away OpenLDAP on a free port, set up like the one in `test-traces/directory.pcap.gz`. */
export async function startSlapd(options: SlapdOptions = {}): Promise<Slapd> {
  const { port, stop } = await start(options);
  return { port, url: `ldap://127.0.0.1:${port}`, suffix: SUFFIX, staff: STAFF, admin: ADMIN, stop };
}
