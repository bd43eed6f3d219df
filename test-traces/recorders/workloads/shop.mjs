import { startNode } from '../servers/launch.mjs';
import { send } from '../support/http.mjs';
import { mix, WorkingSet } from '../support/workload.mjs';
import { elements, textOf } from '../support/xml.mjs';

const NAMESPACE = 'urn:example:shop';
const PASSWORDS = { clerk: 'paper-clip-7', packer: 'bubble-wrap-3' };
const PRODUCTS = [
  { sku: 'BOX-100', name: 'Cardboard box', price: '1.20', onHand: 250 },
  { sku: 'TAP-200', name: 'Parcel tape', price: '2.05', onHand: 40 },
];

export const start = ({ port }) => startNode('shop.mjs', port, { passwords: PASSWORDS, products: PRODUCTS });

export async function* converse({ port, random, novel }) {
  const newSku = () => `${random.word(2).slice(0, 3).toUpperCase()}-${random.digits(3)}`;
  const skus = new WorkingSet(random, newSku, 5);
  const orders = new WorkingSet(random, () => `ORD-9${random.digits(5)}`, 6);
  const customers = new WorkingSet(random, () => random.word(), 3);
  let token;
  const call = (operation, fields, session = random.chance(0.03) ? undefined : token) => {
    const header = session ? `<env:Header>${elements({ Session: { token: session } }, 's:')}</env:Header>` : '';
    return send(port, 'POST', '/shop', {
      headers: { 'Content-Type': `application/soap+xml; charset=utf-8; action="${NAMESPACE}:${operation}"` },
      body:
        `<env:Envelope xmlns:env="http://www.w3.org/2003/05/soap-envelope" xmlns:s="${NAMESPACE}">` +
        `${header}<env:Body>${elements({ [operation]: fields }, 's:')}</env:Body></env:Envelope>`,
    });
  };
  const sku = () => (random.chance(0.1) ? random.pick(PRODUCTS).sku : skus.pick());
  const quantity = () => random.int(1, 20);
  const onOrder = (operation) => () => call(operation, { orderId: orders.pick() });
  async function* login() {
    const [user, password] = random.pick(Object.entries(PASSWORDS));
    if (random.chance(0.4)) {
      await call('Login', { user, password: random.word() }, '');
      yield 'Login';
    }
    token = textOf((await call('Login', { user, password }, '')).text, 'token');
    yield 'Login';
  }
  async function* changeShift() {
    await call('Logout', {});
    yield 'Logout';
    await call('GetProduct', { sku: sku() });
    yield 'GetProduct';
    yield* login();
  }
  const placeOrder = async () => {
    const { ok, text } = await call('PlaceOrder', {
      ...random.maybe(0.9, { customer: random.chance(0.3) ? customers.add(random.word()) : customers.pick() }),
      ...random.maybe(0.4, { shipping: random.pick(['express', 'pickup']) }),
      ...random.maybe(novel ? 0.3 : 0, { note: random.phrase() }),
      address: {
        street: `${random.int(1, 99)} ${random.surname()} Road`,
        city: random.pick(['Leeds', 'Köln', 'Porto']),
        ...random.maybe(novel ? 0.3 : 0, { postcode: random.digits(5) }),
      },
      line: random.times(1, 3, () => ({ sku: sku(), quantity: quantity() })),
    });
    if (ok) orders.add(textOf(text, 'orderId'));
  };
  const newProduct = () => ({
    sku: random.chance(0.2) ? sku() : skus.add(newSku()),
    name: random.word(3),
    price: random.money(80),
  });
  const filter = () => ({ customer: customers.pick(), ...random.maybe(0.4, { status: random.pick(['NEW', 'PAID']) }) });

  await send(port, 'GET', '/shop?wsdl');
  yield 'wsdl';
  yield* login();
  yield* mix(random, {
    changeShift: [1, changeShift],
    AddProduct: [3, () => call('AddProduct', newProduct())],
    GetProduct: [6, () => call('GetProduct', { sku: sku() })],
    Restock: [5, () => call('Restock', { sku: sku(), quantity: 2 * quantity() })],
    Pick: [4, () => call('Pick', { sku: sku(), quantity: quantity() })],
    MoveStock: [3, () => call('MoveStock', { fromSku: sku(), toSku: sku(), quantity: quantity() })],
    PlaceOrder: [6, placeOrder],
    GetOrder: [6, onOrder('GetOrder')],
    PayOrder: [4, onOrder('PayOrder')],
    ShipOrder: [4, onOrder('ShipOrder')],
    CancelOrder: [2, onOrder('CancelOrder')],
    ListOrders: [3, () => call('ListOrders', filter())],
  });
}
