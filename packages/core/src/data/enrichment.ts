import { groupBy } from '../formats/collections.js';
import { childrenOf, type Field, forEachLeaf } from '../message/message.js';
import { evaluate } from '../rules/evaluate.js';
import { firstOf, type Source } from '../rules/source.js';
import { itemsOf, textOf, type Value } from '../rules/value.js';
import type { Touch } from '../states/touches.js';
import { type Made, sourceForMade } from './made-up.js';

const KEPT_SHARE = 0.75;

function leavesOf(value: Value): string[] {
  const leaves: string[] = [];
  for (const field of value) forEachLeaf(childrenOf(field), (text, path) => leaves.push(`${path.join('/')}=${text}`));
  return leaves;
}

/** True if `shown` is the structure that was `sent`, with whatever the service added to it, such as ids and defaults. */
export function isEnriched(sent: Value, shown: Value): boolean {
  if (textOf(sent) !== undefined || textOf(shown) !== undefined || itemsOf(sent).length !== itemsOf(shown).length)
    return false;
  const own = leavesOf(sent);
  if (own.length === 0 || !itemsOf(sent).some((item) => childrenOf(item).length > 0)) return false;
  const kept = new Set(leavesOf(shown));
  return own.filter((it) => kept.has(it)).length >= KEPT_SHARE * own.length;
}

/** The rule, made to add to each item what the service mostly added. `cases` pair its steps with what they led to. */
export function withAdditions(rule: Source, cases: readonly { touch: Touch; shown: Value }[], counter: string): Source {
  const given = rule.from === 'first' ? rule.of[0] : rule;
  if (given?.from !== 'request') return rule;
  let items = 0;
  const added = cases.flatMap(({ touch: { event }, shown }) => {
    const sent = evaluate(given, event.scope);
    if (!isEnriched(sent, shown)) return [];
    return itemsOf(shown).flatMap((item, at): (Made & Pick<Field, 'name'>)[] => {
      items++;
      const names = childrenOf(itemsOf(sent)[at]).map(({ name }) => name);
      return childrenOf(item)
        .filter(({ name }) => !names.includes(name))
        .map((field) => ({ name: field.name, value: [field], time: event.time }));
    });
  });
  const fields = [...groupBy(added, ({ name }) => name)]
    .filter(([, made]) => made.length >= items / 2)
    .map(([name, made]) => {
      const source = sourceForMade(made, name, `${counter} ${name}`);
      const type = made[0]?.value[0]?.type;
      return {
        name,
        source:
          type && source.from !== 'constant' && source.from !== 'drawn'
            ? ({ from: 'spelled', of: source, type } as const)
            : source,
      };
    });
  if (fields.length === 0) return rule;
  const filled: Source = { from: 'filled', of: given, fields };
  return rule.from === 'first' ? firstOf(filled, ...rule.of.slice(1)) : filled;
}
