import { readFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { directoryTrace } from '../../test/directory-machine.js';
import { bareCodec, exchange, flat, routed, routedCodec } from '../../test/text-traces.js';
import { inferRequestTypes } from '../formats/infer-request-types.js';
import { fieldAt, printMessage, textAt } from '../message/message.js';
import { seededRandom } from '../random.js';
import { NEW_SESSION } from '../state/state.js';
import { createPaperEmulator, learnPaper, paperModelSchema, summarisePaper } from './index.js';

function learned(trace, options = { key: 'cn' }, codec = bareCodec) {
  const requestTypes = inferRequestTypes(trace, codec);
  const header = { format: 'sv-model', version: 1, protocol: 'text', interactions: trace.length, secrets: [] };
  return learnPaper(trace, codec, { ...header, requestTypes }, options);
}

function serve(model, { choose = 'likeliest', codec = bareCodec, seed = 1 } = {}) {
  const emulator = createPaperEmulator(paperModelSchema.parse(JSON.parse(JSON.stringify(model))), codec, { choose });
  const [state, random] = [emulator.initialState(), seededRandom(seed)];
  return (request, force?) => {
    const step = emulator.step(request, { state, session: NEW_SESSION, random, now: 0, force });
    state.apply(step.changes);
    return step;
  };
}

const model = learned(directoryTrace());

describe('learning', () => {
  test('finds the interaction types, their formats and their equality rules', () => {
    expect(model.interactionTypes.map(({ name }) => name)).toEqual([
      'A_Already exists',
      'A_Ok',
      'B_response',
      'D_Not found',
      'D_Ok',
      'S_Not found',
      'S_Ok',
    ]);
    expect(model.interactionTypes.at(-1)).toMatchObject({
      format: '{id:(.*),op:SearchRsp,result:Ok,cn:(.*),tel:(.*)}',
      rules: [
        { slot: 'id', equals: 'id' },
        { slot: 'cn', equals: 'cn' },
      ],
    });
  });

  test('gives the same model twice, whose size does not grow with the recording', () => {
    const size = (length) => JSON.stringify(learned(directoryTrace({ length }))).length;
    expect(learned(directoryTrace())).toEqual(model);
    expect(size(2400)).toBeLessThan(size(600) * 1.1);
  });

  test.each([
    [{}, 'SV_KEY_REQUIRED'],
    [{ key: 'uid' }, 'SV_KEY_UNMATCHED'],
    [{ key: 'cn:(' }, 'SV_KEY_UNMATCHED'],
  ])('refuses the options %j', (options, code) => {
    expect(() => learned(directoryTrace({ length: 30 }), options)).toThrow(expect.objectContaining({ code }));
  });

  test("tells requests apart that a codec's semantics would leave as one type", () => {
    const trace = Array.from({ length: 40 }, (_, at) => ({
      request: flat(at % 2 ? `{method:find,cn:n${at},reach:one}` : `{method:find,cn:n${at},reach:all,filter:f${at}}`),
      response: flat('{status:200}'),
    }));
    const codec = { ...routedCodec, semantics: {} };
    expect(inferRequestTypes(trace, codec)).toHaveLength(1);
    expect(learned(trace, { key: 'cn' }, codec).requestTypes).toHaveLength(2);
  });

  test('a model with an edge to nowhere is invalid', () => {
    const edited = { ...model, keyed: [{ ...model.keyed[0], label: 'typo' }] };
    expect(paperModelSchema.safeParse(edited).error.issues[0].path).toEqual(['keyed', 0, 'label']);
  });
});

describe('answering', () => {
  test.each([0, 1, 2])('unseen records get the right type, id and key (k = %i)', (k) => {
    const ask = serve(learned(directoryTrace({ length: 3000, names: 300 }), { key: 'cn', k }));
    const withoutPhone = (message) => printMessage(message.filter(({ name }) => name !== 'tel'));
    const exam = directoryTrace({ seed: 2, prefix: 'Bob' });
    const right = exam.filter(
      ({ request, response }) => withoutPhone(ask(request).response) === withoutPhone(response),
    );
    // A larger k generalises less: some states lack an edge, and the answer there is a guess.
    expect(right.length / exam.length).toBeGreaterThanOrEqual(k === 0 ? 1 : 0.7);
  });

  test('after a non-clean start, each choice answers in its own proportions', () => {
    const preloaded = learned(directoryTrace({ preloaded: 0.25, names: 1000, length: 3000 }));
    const found = (choose) => {
      const ask = serve(preloaded, { choose });
      const steps = Array.from({ length: 1000 }, (_, at) => ask(flat(`{id:1,op:S,cn:New-${at}}`)));
      return steps.filter(({ outcome }) => outcome === 'Ok').length / 1000;
    };
    expect(found('likeliest')).toBe(0);
    expect(found('weighted')).toBeCloseTo(0.25, 1);
    expect(found('uniform')).toBeCloseTo(0.5, 1);
  });

  test('explains a step, and takes a forced outcome', () => {
    const ask = serve(model);
    expect(ask(flat('{id:1,op:A,cn:Zoe,tel:1}')).explain()).toMatchObject({
      key: 'Zoe',
      stateBefore: 'initial',
      stateAfter: 'A_Ok',
      slots: [{ path: 'id', source: 'request id' }],
    });
    expect(textAt(ask(flat('{id:2,op:S,cn:Zoe}'), 'Not found').response, 'text')).toBe('No entry Zoe');
    expect(() => ask(flat('{id:3,op:S,cn:Zoe}'), 'Busy')).toThrow(/no outcome Busy/);
  });

  test('a model file of version 1 still answers', () => {
    const ask = serve(JSON.parse(readFileSync(new URL('fixtures/directory-v1.json', import.meta.url), 'utf8')));
    ask(flat('{id:1,op:A,cn:Zoe,tel:1}'));
    expect(printMessage(ask(flat('{id:2,op:D,cn:Zoe}')).response)).toBe('{id:2,op:DeleteRsp,result:Ok}');
  });

  test('a request of no known type gets the error reply', () => {
    const step = serve(model)(flat('{id:1,op:X,cn:Zoe}'));
    expect([step.requestType, textAt(step.response, 'error')]).toEqual([undefined, 'unknown']);
  });

  test('a key named as in the responses is found in the route, and text in place of a number is quoted', () => {
    const trace = [1, 2].flatMap((id) => [
      exchange(`GET /things/${id}`, undefined, 200, { id }),
      exchange(`DELETE /things/${id}`, undefined, 204),
      exchange(`GET /things/${id}`, undefined, 404, { message: `No thing ${id} since 2021` }),
    ]);
    const ask = serve(learned(trace, { key: 'id' }, routedCodec), { codec: routedCodec });
    expect(fieldAt(ask(routed('GET /things/x')).response, ['body', 'id'])).toMatchObject({
      value: 'x',
      type: 'string',
    });
    ask(routed('DELETE /things/x'));
    expect(textAt(ask(routed('GET /things/x')).response, 'body', 'message')).toBe('No thing x since 2021');
  });
});

test('the summary shows both automata and what the method cannot do', () => {
  const { kinds, operations, unexplained } = summarisePaper(model);
  expect(kinds.map(({ name, states }) => [name, states.length])).toEqual([
    ['record', 7],
    ['keyless', 2],
  ]);
  expect(operations.map(({ name, recordKind }) => `${name} ${recordKind}`)).toContain('B keyless');
  expect(unexplained).toMatchObject([{ requestType: 'S', what: 'copied from a recorded response: tel' }]);
});
