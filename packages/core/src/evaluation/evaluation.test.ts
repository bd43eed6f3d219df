import { describe, expect, test } from 'vitest';
import { directoryTrace } from '../../test/directory-machine.js';
import { bareCodec, exchange, flat, routedCodec } from '../../test/text-traces.js';
import { learn } from '../learn.js';
import { printMessage, UNTYPED } from '../message/message.js';
import { seededRandom } from '../random.js';
import { crossValidate, evaluationText, GRADES, gradeModel } from './index.js';

const paper = { method: 'paper', key: 'cn' };
const countsOf = ({ grades }) =>
  Object.fromEntries(GRADES.flatMap((g) => (grades[g].count ? [[g, grades[g].count]] : [])));
const typeNamed = (evaluation, name) => evaluation.requestTypes.find((type) => type.name === name);

/** A service that issues ids, stamps its records and lists them. */
function tasksTrace({ firstId = 1, start = Date.UTC(2024, 0, 1), show = (task) => task } = {}) {
  const random = seededRandom(3);
  const tasks = new Map();
  let next = firstId;
  function converse(at, time) {
    const roll = random();
    const id = firstId + Math.floor(random() * (next - firstId));
    const task = tasks.get(id);
    if (at === 0 || roll < 0.3) {
      const sent = { title: `Task ${at}`, size: 1 + (at % 5) };
      tasks.set(next, { id: next, ...sent, created: new Date(time + 7).toISOString() });
      return exchange('POST /tasks', sent, 201, tasks.get(next), { location: `/tasks/${next++}` });
    }
    if (roll < 0.45) return exchange('GET /tasks', undefined, 200, [...tasks.values()]);
    if (roll < 0.6) return exchange(`DELETE /tasks/${id}`, undefined, tasks.delete(id) ? 204 : 404);
    return exchange(`GET /tasks/${id}`, undefined, task ? 200 : 404, task && show(task));
  }
  return Array.from({ length: 150 }, (_, at) => ({ ...converse(at, start + at * 5000), time: start + at * 5000 }));
}

describe('cross-validation', () => {
  test('grades every interaction once, and the published method gets only phone numbers wrong', () => {
    const trace = directoryTrace();
    const evaluation = crossValidate(trace, bareCodec, { folds: 3, learn: paper });
    const found = trace.filter(({ response }) => printMessage(response).includes('tel:')).length;
    expect(countsOf(evaluation)).toEqual({ identical: trace.length - found, dataConsistent: found });
    expect(typeNamed(evaluation, 'S').differences).toEqual([{ path: 'tel', count: found }]);
    expect(crossValidate(trace, bareCodec, { folds: 3, learn: paper })).toEqual(evaluation);
  });

  test('weighted choice beats uniform choice on a non-clean start', () => {
    const trace = directoryTrace({ preloaded: 0.15, names: 1000, length: 3000 });
    const identical = (choose) => crossValidate(trace, bareCodec, { folds: 3, choose, learn: paper }).grades.identical;
    expect(identical('weighted').low).toBeGreaterThan(identical('uniform').high);
  });

  test('the default method is exact on held-out records, with issued ids, times and lists', () => {
    expect(countsOf(crossValidate(tasksTrace(), routedCodec, { folds: 3 }))).toEqual({ identical: 150 });
  });

  test('a held-out record from before the recording is not known to the model', () => {
    const trace = directoryTrace({ preloaded: 1, names: 20, length: 80 });
    expect(crossValidate(trace, bareCodec, { folds: 2 }).grades.identical.percent).toBeLessThan(100);
  });

  test('a key that only logins have is not held out', () => {
    const evaluation = crossValidate(directoryTrace({ length: 200 }), bareCodec, {
      folds: 2,
      learn: { ...paper, key: 'cn|user' },
    });
    expect(typeNamed(evaluation, 'B').grades.identical.percent).toBe(100);
  });

  test('works on untyped text', () => {
    const untyped = (message) => [{ name: UNTYPED, value: printMessage(message) }];
    const trace = directoryTrace({ length: 200 });
    const texts = trace.map((each) => ({ ...each, request: untyped(each.request), response: untyped(each.response) }));
    const evaluate = (interactions) => countsOf(crossValidate(interactions, bareCodec, { folds: 2, learn: paper }));
    expect(evaluate(texts)).toEqual(evaluate(trace));
  });

  test.each([1, 2.5, 41])('refuses %d folds for 40 records', (folds) => {
    expect(() => crossValidate(directoryTrace(), bareCodec, { folds, learn: paper })).toThrow(
      expect.objectContaining({ code: 'SV_FOLDS_INVALID' }),
    );
  });
});

describe('grading a model', () => {
  const tasks = learn(tasksTrace(), routedCodec);

  test('other ids and another day are no drift', () => {
    for (const firstId of [4, 700_000]) {
      const later = tasksTrace({ firstId, start: Date.UTC(2025, 5, 1) });
      expect(countsOf(gradeModel(tasks, later, routedCodec))).toEqual({ identical: 150 });
    }
  });

  test('says where the service has changed', () => {
    const changed = tasksTrace({ show: ({ size, ...task }) => ({ size: String(size), ...task }) });
    const evaluation = gradeModel(tasks, [...changed, exchange('GET /health', undefined, 200)], routedCodec);
    const { differences, misses } = typeNamed(evaluation, 'GET /tasks/{}');
    expect(differences.map(({ path }) => path)).toEqual(['body/size']);
    expect(printMessage(changed[misses[0].interaction - 1].request)).toBe(misses[0].request);
    expect(countsOf(typeNamed(evaluation, '(no known type)'))).toEqual({ malformed: 1 });
    expect(evaluationText(evaluation)).toMatch(/body\/size is "(\d)" in the recording and \1 from the model/);
  });

  const directory = learn(directoryTrace(), bareCodec, paper);
  test.each([
    ['identical', '{result:Not found,text:No entry Zoe,id:1,op:DeleteRsp}'],
    ['dataConsistent', '{id:1,op:DeleteRsp,result:Not found,text:Zoe is unknown}'],
    ['protocolPlausible', '{id:1,op:DeleteRsp,result:Ok}'],
  ])('an answer is %s where the recording has %s', (grade, response) => {
    const trace = [
      ...directoryTrace({ length: 100 }),
      { request: flat('{id:1,op:D,cn:Zoe}'), response: flat(response), connection: '1' },
    ];
    const before = countsOf(gradeModel(directory, trace.slice(0, -1), bareCodec));
    expect(countsOf(gradeModel(directory, trace, bareCodec))).toEqual({ ...before, [grade]: (before[grade] ?? 0) + 1 });
  });

  test('a wrong message id is only protocol exact', () => {
    const interactionTypes = directory.interactionTypes.map((type) => ({ ...type, rules: [] }));
    const trace = [{ request: flat('{id:-1,op:B,user:a}'), response: flat('{id:-1,op:BindRsp,result:Ok}') }];
    expect(countsOf(gradeModel({ ...directory, interactionTypes }, trace, bareCodec))).toEqual({ protocolExact: 1 });
  });
});
