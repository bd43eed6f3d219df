// Orders and stock behind the soap package: SOAP 1.2, with a session token in a header.
import { randomBytes } from 'node:crypto';
import fs from 'node:fs';
import http from 'node:http';
import soap from 'soap';

const { passwords, products: catalogue } = JSON.parse(fs.readFileSync('data.json', 'utf8'));
const products = new Map(catalogue.map((product) => [product.sku, product]));
const orders = new Map();
const tokens = new Set();

function refuse(code, reason) {
  throw {
    Fault: { Code: { Value: 'soap:Sender', Subcode: { Value: code } }, Reason: { Text: reason }, statusCode: 400 },
  };
}

const productOf = (sku) => products.get(sku) ?? refuse('UnknownProduct', `No product with SKU ${sku}`);
const orderOf = (id) => orders.get(id) ?? refuse('UnknownOrder', `Order ${id} does not exist`);

function takeStock(product, quantity) {
  if (quantity > product.onHand) refuse('OutOfStock', `Wanted ${quantity} of ${product.sku}, have ${product.onHand}`);
  product.onHand -= quantity;
}

function transition(from, to) {
  return ({ orderId }) => {
    const order = orderOf(orderId);
    if (!from.includes(order.status)) refuse('WrongStatus', `Order ${orderId} is ${order.status}`);
    Object.assign(order, { status: to, updatedAt: new Date().toISOString() });
    return { orderId, status: to };
  };
}

const guarded = {
  Logout(_request, token) {
    tokens.delete(token);
    return {};
  },
  AddProduct({ sku, name, price }) {
    if (products.has(sku)) refuse('DuplicateProduct', `SKU ${sku} is taken`);
    products.set(sku, { sku, name, price: Number(price).toFixed(2), onHand: 0 });
    return { sku };
  },
  GetProduct: ({ sku }) => productOf(sku),
  Restock({ sku, quantity }) {
    productOf(sku).onHand += Number(quantity);
    return { accepted: true };
  },
  Pick({ sku, quantity }) {
    takeStock(productOf(sku), Number(quantity));
    return { sku, onHand: productOf(sku).onHand };
  },
  MoveStock({ fromSku, toSku, quantity }) {
    const [from, to] = [productOf(fromSku), productOf(toSku)];
    takeStock(from, Number(quantity));
    to.onHand += Number(quantity);
    return { moved: quantity };
  },
  PlaceOrder({ customer, shipping = 'standard', ...details }) {
    if (!customer) refuse('MissingField', 'customer is required');
    const now = new Date().toISOString();
    const orderId = `ORD-${String(orders.size + 4711).padStart(6, '0')}`;
    orders.set(orderId, { orderId, customer, status: 'NEW', shipping, ...details, placedAt: now, updatedAt: now });
    return { order: orderOf(orderId) };
  },
  GetOrder: ({ orderId }) => ({ order: orderOf(orderId) }),
  PayOrder: transition(['NEW'], 'PAID'),
  ShipOrder: transition(['PAID'], 'SHIPPED'),
  CancelOrder: transition(['NEW', 'PAID'], 'CANCELLED'),
  ListOrders(filter) {
    const found = [...orders.values()].filter((order) =>
      Object.entries(filter).every(([name, value]) => order[name] === value),
    );
    return { count: found.length, order: found.map(({ orderId, status }) => ({ orderId, status })) };
  },
};

const operations = {
  Login({ user, password }) {
    if (passwords[user] !== password) refuse('BadCredentials', 'Wrong user name or password');
    const token = randomBytes(16).toString('hex');
    tokens.add(token);
    return { token };
  },
};
for (const [name, operation] of Object.entries(guarded)) {
  operations[name] = (request, _callback, headers) => {
    const token = headers?.Session?.token;
    if (!tokens.has(token)) refuse('NotLoggedIn', 'Log in first');
    return operation(request, token);
  };
}

const port = Number(process.argv[2]);
const xml = fs.readFileSync(new URL('shop.wsdl', import.meta.url), 'utf8').replace('localhost', `127.0.0.1:${port}`);
const server = http.createServer();
const callback = () => server.listen(port, '127.0.0.1');
soap.listen(server, {
  path: '/shop',
  services: { Shop: { ShopPort: operations } },
  xml,
  forceSoap12Headers: true,
  callback,
});
