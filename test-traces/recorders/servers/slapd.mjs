import { execFileSync } from 'node:child_process';
import fs from 'node:fs';
import path from 'node:path';
import { startProcess, systemEnv } from '../support/processes.mjs';

export const SUFFIX = 'dc=example,dc=org';
export const STAFF = `ou=staff,${SUFFIX}`;
export const ADMIN = { dn: `cn=admin,${SUFFIX}`, password: 'open-sesame' };

export const unit = (ou) => ({ dn: `ou=${ou},${SUFFIX}`, objectClass: 'organizationalUnit', ou });

const ROOTS = [{ dn: SUFFIX, objectClass: ['dcObject', 'organization'], dc: 'example', o: 'Example' }, unit('staff')];

/** Base64 throughout, which is right for any value (RFC 2849). */
function ldif(entry) {
  const lines = Object.entries(entry).flatMap(([name, values]) =>
    [values].flat().map((value) => `${name}:: ${Buffer.from(value).toString('base64')}\n`),
  );
  return `${lines.join('')}\n`;
}

const configuration = (folder, settings) => `include /etc/ldap/schema/core.schema
include /etc/ldap/schema/cosine.schema
include /etc/ldap/schema/inetorgperson.schema
include /etc/ldap/schema/nis.schema
modulepath /usr/lib/ldap
moduleload back_mdb
moduleload unique
loglevel 0
database mdb
maxsize 1073741824
dbnosync
directory "${folder}"
suffix "${SUFFIX}"
rootdn "${ADMIN.dn}"
rootpw ${ADMIN.password}
index objectClass,uid,mail eq
${settings.join('\n')}
`;

/** Debian's OpenLDAP with a new database. `entries` are `{dn, ...attributes}`; `settings` are slapd.conf lines. */
export function startSlapd({ port, entries = [], settings = [] } = {}) {
  return startProcess(port, (chosenPort, folder) => {
    const file = path.join(folder, 'slapd.conf');
    fs.writeFileSync(file, configuration(folder, settings));
    execFileSync('slapadd', ['-q', '-f', file], {
      input: [...ROOTS, ...entries].map(ldif).join(''),
      env: systemEnv,
      stdio: 'pipe',
    });
    // Any -d keeps slapd in the foreground.
    return ['slapd', '-d', '0', '-f', file, '-h', `ldap://127.0.0.1:${chosenPort}/`];
  });
}
