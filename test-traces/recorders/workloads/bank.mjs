import { startPhp } from '../servers/launch.mjs';
import { send } from '../support/http.mjs';
import { mix, nextExisting, WorkingSet } from '../support/workload.mjs';
import { elements } from '../support/xml.mjs';

const NAMESPACE = 'urn:example:savings';
const CURRENCIES = ['EUR', 'GBP', 'CHF'];

const newId = (random) => `SV-${random.digits(8)}`;

export function preload(random) {
  return {
    id: newId(random),
    holder: random.fullName(),
    currency: random.pick(CURRENCIES),
    cents: random.int(0, 90_000),
  };
}

export function start({ port, existing }) {
  return startPhp('bank.php', port, Object.fromEntries(existing.map(({ id, ...account }) => [id, account])));
}

export async function* converse({ port, random, existing }) {
  const accounts = new WorkingSet(random, () => newId(random));
  const call = (operation, fields) =>
    send(port, 'POST', '/savings', {
      headers: { 'Content-Type': 'text/xml; charset=utf-8', SOAPAction: `"${NAMESPACE}:${operation}"` },
      body:
        '<?xml version="1.0" encoding="utf-8"?><soap:Envelope xmlns:soap="http://schemas.xmlsoap.org/soap/envelope/">' +
        `<soap:Body><${operation} xmlns="${NAMESPACE}">${elements(fields)}</${operation}></soap:Body></soap:Envelope>`,
    });
  const open = () => {
    const old = nextExisting(random, existing);
    if (old) accounts.add(old.id);
    const accountId = random.chance(0.2) ? accounts.pick() : accounts.add(newId(random));
    return call('Open', {
      accountId,
      holder: random.fullName(),
      ...random.maybe(0.6, { currency: random.pick(CURRENCIES) }),
    });
  };

  await send(port, 'GET', '/savings?wsdl');
  yield 'wsdl';
  yield* mix(random, {
    open: [4, open],
    deposit: [7, () => call('Deposit', { accountId: accounts.pick(), amount: random.money(500) })],
    withdraw: [6, () => call('Withdraw', { accountId: accounts.pick(), amount: random.money(250) })],
    read: [5, () => call('Read', { accountId: accounts.pick() })],
    close: [1, () => call('Close', { accountId: accounts.pick() })],
  });
}
