import type { Field, Message } from './message.js';

/** What is remembered of the fields at one path. */
interface Place {
  /** Leaves by their text; containers by the child that has recurred least, which tells them apart best. */
  readonly known: Map<unknown, Field>;
  readonly below: Map<string, Place>;
}

const MOST_PER_PLACE = 4096;
const MOST_PLACES = 2000;
const LONGEST_TEXT = 1024;

/** Lets the messages of a long recording share their equal parts, which most of them are. Bounded. */
export class FieldPool {
  readonly #root = newPlace();
  #places = 0;

  /** An equal message, as a new array. */
  share(message: Message): Message {
    return this.#children(message, this.#root);
  }

  #children(fields: readonly Field[], parent: Place): Field[] {
    return fields.map((field) => {
      const place = parent.below.get(field.name) ?? this.#addPlace(parent, field.name);
      return place ? this.#field(field, place) : field;
    });
  }

  #field(field: Field, place: Place): Field {
    const { value } = field;
    if (typeof value === 'string') return value.length > LONGEST_TEXT ? field : recalled(field, value, place);
    const children = this.#children(value, place);
    const isChanged = children.some((child, at) => child !== value[at]);
    return recalled(isChanged ? { ...field, value: children } : field, rarest(children, place), place);
  }

  #addPlace(parent: Place, name: string): Place | undefined {
    if (this.#places >= MOST_PLACES) return undefined;
    this.#places++;
    const place = newPlace();
    parent.below.set(name, place);
    return place;
  }
}

function newPlace(): Place {
  return { known: new Map(), below: new Map() };
}

function rarest(children: readonly Field[], { below }: Place): Field | undefined {
  let [found, most]: [Field | undefined, number] = [undefined, -1];
  for (const child of children) {
    const variety = below.get(child.name)?.known.size ?? 0;
    if (variety > most) [found, most] = [child, variety];
  }
  return found;
}

function recalled(field: Field, key: unknown, { known }: Place): Field {
  const earlier = known.get(key);
  if (earlier && isSame(earlier, field)) return earlier;
  if (known.size >= MOST_PER_PLACE) known.clear();
  known.set(key, field);
  return field;
}

/** Children have been shared already, so equal ones are identical. */
function isSame({ type, form, value }: Field, other: Field): boolean {
  if (type !== other.type || form !== other.form) return false;
  if (typeof value === 'string' || typeof other.value === 'string') return value === other.value;
  return value.length === other.value.length && value.every((child, at) => child === other.value[at]);
}
