import { structuralClass } from '../schema/standard-classes.js';
import type { AttributeSet } from './attribute-set.js';
import type { Directory } from './directory.js';
import { classesIn } from './entry.js';
import type { Generated } from './habits.js';

/** Writes the attributes that this server adds to a new entry, or updates in a changed one. */
export function stamp(attributes: AttributeSet, directory: Directory, event: 'created' | 'modified'): void {
  const { server } = directory;
  for (const rule of server.habits.generated) {
    const type = server.typeOf(rule.attribute);
    const follows = rule.source === 'modifiedAt' || rule.source === 'modifier';
    if (!follows && (event === 'modified' || attributes.has(type))) continue;
    const classes = classesIn(attributes.fields, server);
    if (rule.classes && !classes.some((name) => rule.classes?.includes(name.toLowerCase()))) continue;
    const values = generate(rule, attributes, classes, directory);
    if (values.length > 0) attributes.replace(type, values);
  }
}

function generate(
  rule: Generated,
  attributes: AttributeSet,
  classes: string[],
  directory: Directory,
): readonly string[] {
  const [sample = ''] = rule.values;
  switch (rule.source) {
    case 'constant':
      return rule.values;
    case 'copy':
      return attributes.values(directory.server.typeOf(sample)) ?? [];
    case 'uuid':
      return [uuid(directory.context.random)];
    case 'createdAt':
    case 'modifiedAt':
      return [new Date(directory.context.now).toISOString().replace(/\D/g, '').slice(0, 14) + sample.slice(14)];
    case 'creator':
    case 'modifier':
      return [directory.session.name ?? ''];
    case 'structuralClass':
      return [structuralClass(classes) ?? 'top'];
    default:
      return [];
  }
}

function uuid(random: () => number): string {
  return 'xxxxxxxx-xxxx-4xxx-8xxx-xxxxxxxxxxxx'.replace(/x/g, () => Math.floor(random() * 16).toString(16));
}
