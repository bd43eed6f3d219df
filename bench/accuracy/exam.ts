import { GRADES, type Grade, type Interaction, type Message, mapLeaves } from '@sv/core';
import type { View } from '../services.js';
import { WireClient } from '../support/wire.js';
import { type Grader, viewOf } from './grader.js';

export type Tally = Record<Grade, number>;

/** Answers a request on a recorded connection. Undefined for no response, or for one that cannot be read. */
export type Candidate = (request: Message, connection: string) => Promise<View | undefined> | View | undefined;

export const totalOf = (tally: Tally): number => GRADES.reduce((sum, grade) => sum + tally[grade], 0);
export const percentOf = (tally: Tally, grade: Grade): number => (100 * tally[grade]) / totalOf(tally);

/** Where the tasks server's ids stand in messages. */
const ID_PLACE = /^(path\/1|body\/(#\/)?id|headers\/location)$/;

/** Plays the requests in order and grades the responses. Like a client, it goes on with the ids that it is given. */
export async function sit(grader: Grader, exam: readonly Interaction[], candidate: Candidate): Promise<Tally> {
  const tally = Object.fromEntries(GRADES.map((grade) => [grade, 0])) as Tally;
  const given = new Map<string, string>();
  const translate = (message: Message): Message =>
    mapLeaves(message, (text, path) =>
      given.size > 0 && ID_PLACE.test(path.join('/')) ? text.replace(/\d+$/, (id) => given.get(id) ?? id) : text,
    );
  for (const { request, response, connection } of exam) {
    const actual = await candidate(translate(request), connection);
    if (!response) continue;
    const [real, own] = [viewOf(response), actual].map((view) => view && grader.service.issued?.(view));
    if (real !== undefined && own !== undefined) given.set(real, own);
    tally[grader.grade(viewOf(request), viewOf(translate(response)), actual)]++;
  }
  return tally;
}

/** Sits the exam with whatever listens on a loopback port. The workloads use one connection at a time. */
export async function sitOverWire(grader: Grader, exam: readonly Interaction[], port: number): Promise<Tally> {
  const { codec } = grader.service;
  using client = new WireClient(codec, port);
  let current: string | undefined;
  return await sit(grader, exam, async (request, connection) => {
    if (connection !== current && !codec.statelessConnections) client.hangUp();
    current = connection;
    const bytes = await client.send(codec.encode(request, 'client'));
    try {
      return bytes && viewOf(codec.decode(bytes, 'server', { request }));
    } catch {
      return undefined;
    }
  });
}
