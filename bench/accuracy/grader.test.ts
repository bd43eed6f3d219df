import { fromPlain, textAt } from '@sv/core';
import { describe, expect, test } from 'vitest';
import { DIRECTORY, TASKS } from '../services.js';
import { sit } from './exam.js';
import { Grader, viewOf } from './grader.js';

const interaction = ([request, response]) => ({
  connection: '1',
  request: fromPlain(request),
  response: fromPlain(response),
});

describe('the six grades', () => {
  const entry = (dn, title = ['a', 'b']) => ({ dn, attributes: { title } });
  const found = { id: '2', op: 'searchResponse', result: 'success', entries: [entry('uid=ada')] };
  const absent = { ...found, result: 'noSuchObject', entries: [] };
  const deleted = { id: '2', op: 'deleteResponse', result: 'success' };
  const search = { op: 'search' };
  const known = [
    [search, found],
    [search, absent],
    [{ op: 'delete' }, deleted],
  ];
  const grader = new Grader(DIRECTORY, known.map(interaction));

  test.each([
    ['identical', 'values in another order', { ...found, entries: [entry('uid=ada', ['b', 'a'])] }],
    ['dataConsistent', 'another value', { ...found, entries: [entry('uid=ada', ['c'])] }],
    ['protocolExact', 'another key', { ...found, entries: [entry('uid=bo')] }],
    ['protocolExact', 'another message id', { ...found, id: '3' }],
    ['protocolPlausible', 'another outcome', absent],
    ['wellFormed', "another request's response", deleted],
    ['malformed', 'a response that the server never gave', { ...found, result: 'busy' }],
    ['malformed', 'no response', undefined],
  ])('%s: %s', (grade, _, actual) => {
    expect(grader.grade(search, found, actual)).toBe(grade);
  });
});

describe('an exam with issued ids', () => {
  const created = (id) => ({ status: '201', headers: { location: `http://host/tasks/${id}` }, body: { id, hours: 1 } });
  const exam = [
    [{ method: 'POST', path: { 0: 'tasks' } }, created(1)],
    [
      { method: 'GET', path: { 0: 'tasks', 1: '1' } },
      { status: '200', body: { id: 1, hours: 1 } },
    ],
  ].map(interaction);
  const grader = new Grader(TASKS, exam);
  const issuingNine = (read) => (request) =>
    textAt(request, 'method') === 'POST'
      ? viewOf(fromPlain(created(9)))
      : { status: '200', body: read(Number(textAt(request, 'path', '1'))) };

  test('goes on with the id that the candidate issued', async () => {
    const candidate = issuingNine((id) => ({ id, hours: 1 }));
    expect(await sit(grader, exam, candidate)).toMatchObject({ identical: 2 });
  });

  test('does not accept the recorded id in its place', async () => {
    const candidate = issuingNine(() => ({ id: 1, hours: 1 }));
    expect(await sit(grader, exam, candidate)).toMatchObject({ identical: 1, protocolExact: 1 });
  });
});
