import { createHash } from 'node:crypto';
import { structuralClass } from '../schema/standard-classes.js';
import type { AttributeSet } from './attribute-set.js';
import type { Directory } from './directory.js';
import { classesIn } from './entry.js';
import type { Generated } from './habits.js';

/** Writes the attributes that this server updates in a changed entry or, given its serial number, adds to a new one. */
export function stamp(attributes: AttributeSet, directory: Directory, serial?: number): void {
  const { server } = directory;
  for (const rule of server.habits.generated) {
    const type = server.typeOf(rule.attribute);
    const follows = rule.source === 'modifiedAt' || rule.source === 'modifier';
    if (!follows && (serial === undefined || attributes.has(type))) continue;
    const classes = classesIn(attributes.fields, server);
    if (rule.classes && !classes.some((name) => rule.classes?.includes(name.toLowerCase()))) continue;
    const values =
      rule.source === 'uuid'
        ? [uuid(noiseFrom(type.base, String(serial)))]
        : generate(rule, attributes, classes, directory);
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

/** Looks random, and is the same whenever a conversation is played again. */
export function noiseFrom(...parts: readonly string[]): string {
  return createHash('sha256').update(parts.join('\0')).digest('hex');
}

function uuid(noise: string): string {
  return noise.replace(/^(.{8})(.{4}).(.{3}).(.{3})(.{12}).*/, '$1-$2-4$3-8$4-$5');
}
