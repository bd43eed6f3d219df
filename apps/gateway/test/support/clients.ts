import { Client } from 'ldapts';
import { start } from './sv.js';

export const STAFF = 'ou=staff,dc=example,dc=org';
export const ADMIN = { dn: 'cn=admin,dc=example,dc=org', password: 'open-sesame' };

export const dnOf = (uid: string) => `uid=${uid},${STAFF}`;

export const person = (uid: string, sn = 'Quill') => ({
  objectClass: 'inetOrgPerson',
  uid,
  cn: `Ada ${sn}`,
  sn,
  mail: `${uid}@example.org`,
});

export const ldif = (uid: string, more = {}) =>
  Object.entries({ dn: dnOf(uid), ...person(uid), ...more })
    .map(([name, value]) => `${name}: ${value}\n`)
    .join('');

export async function bound(url: string, options = {}) {
  const client = new Client({ url, ...options });
  await client.bind(ADMIN.dn, ADMIN.password);
  return client;
}

/** Runs one of OpenLDAP's own tools. */
export const ldapTool = (
  tool: string,
  url: string,
  args: string[],
  { input = '', dn = ADMIN.dn, password = ADMIN.password } = {},
) => start(tool, ['-x', '-H', url, '-D', dn, '-w', password, ...args], { input, env: { LDAPNOINIT: '1' } }).ended;

export const envelope = (operation: string, fields: object) =>
  '<soap:Envelope xmlns:soap="http://schemas.xmlsoap.org/soap/envelope/"><soap:Body>' +
  `<${operation} xmlns="urn:example:savings">` +
  Object.entries(fields)
    .map(([name, value]) => `<${name}>${value}</${name}>`)
    .join('') +
  `</${operation}></soap:Body></soap:Envelope>`;

export function bankAt(url: string, headers = {}) {
  async function call(operation: string, fields: object) {
    const response = await fetch(`${url}/savings`, {
      method: 'POST',
      headers: {
        'content-type': 'text/xml; charset=utf-8',
        soapaction: `"urn:example:savings:${operation}"`,
        ...headers,
      },
      body: envelope(operation, fields),
    });
    const text = await response.text();
    return { status: response.status, text, balance: /balance>([^<]+)</.exec(text)?.[1] };
  }
  return {
    call,
    open: (accountId: string) => call('Open', { accountId, holder: 'Ada Quill' }),
    deposit: (accountId: string, amount: string) => call('Deposit', { accountId, amount }),
    withdraw: (accountId: string, amount: string) => call('Withdraw', { accountId, amount }),
    read: (accountId: string) => call('Read', { accountId }),
    close: (accountId: string) => call('Close', { accountId }),
  };
}

export const task = (title: string, assignee = 'ada') => ({ title, assignee, done: false, hours: 3, labels: ['work'] });

export function tasksAt(url: string, headers = {}) {
  async function call(method: string, route: string, json?: object) {
    const response = await fetch(url + route, {
      method,
      headers: { accept: 'application/json', ...(json && { 'content-type': 'application/json' }), ...headers },
      body: JSON.stringify(json),
    });
    return { status: response.status, headers: response.headers, body: JSON.parse(await response.text()) };
  }
  return { call, create: (title: string, assignee?: string) => call('POST', '/tasks', task(title, assignee)) };
}
