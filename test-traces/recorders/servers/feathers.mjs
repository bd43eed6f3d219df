// A Feathers application: users who sign up and log in, and contacts that need a token.
import { randomBytes, randomUUID } from 'node:crypto';
import { AuthenticationService, authenticate, JWTStrategy } from '@feathersjs/authentication';
import { LocalStrategy, hooks as local } from '@feathersjs/authentication-local';
import { BadRequest, Conflict } from '@feathersjs/errors';
import { feathers } from '@feathersjs/feathers';
import { bodyParser, errorHandler, koa, rest } from '@feathersjs/koa';
import { MemoryService } from '@feathersjs/memory';

const app = koa(feathers());
app.use(errorHandler()).use(bodyParser()).configure(rest());
app.set('authentication', {
  entity: 'user',
  service: 'users',
  secret: randomBytes(32).toString('hex'),
  authStrategies: ['jwt', 'local'],
  local: { usernameField: 'email', passwordField: 'password', hashSize: 4 },
});

const paginate = { default: 5, max: 10 };
app.use('users', new MemoryService({ paginate }));
app.use('contacts', new MemoryService({ paginate }));
const authentication = new AuthenticationService(app);
authentication.register('jwt', new JWTStrategy());
authentication.register('local', new LocalStrategy());
app.use('authentication', authentication);

const required = (field) => (context) => {
  if (!context.data[field]) throw new BadRequest(`'${field}' is required`);
};
const defaults = (values) => (context) => {
  context.data = { ...values(), ...context.data };
};
const stamp = (field) => defaults(() => ({ [field]: Date.now() }));
const withId = defaults(() => ({ id: randomUUID() }));

async function uniqueEmail({ service, data }) {
  const { total } = await service._find({ query: { email: data.email, $limit: 0 } });
  if (total > 0) throw new Conflict(`${data.email} is already registered`);
}

app.service('users').hooks({
  before: {
    create: [
      required('email'),
      uniqueEmail,
      withId,
      defaults(() => ({ role: 'member' })),
      local.hashPassword('password'),
    ],
    get: [authenticate('jwt')],
  },
  after: { all: [local.protect('password')] },
});
app.service('contacts').hooks({
  before: {
    all: [authenticate('jwt')],
    create: [required('name'), withId, defaults(() => ({ stage: 'lead' })), stamp('createdAt'), stamp('updatedAt')],
    update: [required('name'), stamp('updatedAt')],
    patch: [stamp('updatedAt')],
  },
});

await app.listen(Number(process.argv[2]), '127.0.0.1');
