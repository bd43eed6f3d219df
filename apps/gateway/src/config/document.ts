import {
  type Document,
  isAlias,
  isMap,
  isNode,
  isScalar,
  isSeq,
  LineCounter,
  type Node,
  parseDocument,
  type Scalar,
  visit,
} from 'yaml';
import type { z } from 'zod';
import { gatewayError, sentenceOf } from '../errors.js';

export type FieldPath = readonly PropertyKey[];

const VARIABLE = /\$(\$)?\{([A-Za-z_]\w*)(?::-([^}]*))?\}/g;
const MOST_PROBLEMS = 10;

/** A YAML or JSON file that a user wrote, which can say on what line a field stands. */
export class UserDocument {
  readonly #lines = new LineCounter();
  readonly #document: Document;

  /** `invalid` makes the error, with the remedy for this kind of file. */
  constructor(
    readonly file: string,
    text: string,
    private readonly invalid: (detail: string) => Error,
  ) {
    this.#document = parseDocument(text.replace(/\r\n?/g, '\n'), {
      lineCounter: this.#lines,
      prettyErrors: false,
      merge: true,
    });
    const [error] = this.#document.errors;
    if (error) {
      const advice = error.code === 'BAD_DQ_ESCAPE' ? ' Write a Windows path without quotes, or with slashes.' : '';
      throw invalid(`${this.#placeAt(error.pos[0])}: ${sentenceOf(error)}${advice}`);
    }
  }

  get(path: FieldPath): unknown {
    return this.#document.getIn(path);
  }

  /** Replaces `${NAME}` and `${NAME:-default}` inside values, so that a variable's text is never read as YAML. */
  expandVariables(environment: NodeJS.ProcessEnv): void {
    this.#eachScalar((node) => {
      if (typeof node.value !== 'string') return;
      node.value = node.value.replace(VARIABLE, (written, escaped, name: string, fallback: string | undefined) => {
        if (escaped) return written.slice(1);
        const value = environment[name] || fallback;
        if (value !== undefined) return value;
        const detail = `${this.#placeAt(node.range?.[0])}: the environment variable ${name} is not set.`;
        throw gatewayError('SV_CONFIG_VARIABLE', detail);
      });
    });
  }

  /** Turns the numbers that JavaScript would respell (`0.00`, `007`, a 20-digit id) into text. */
  keepSpellings(): void {
    this.#eachScalar((node) => {
      if (typeof node.value === 'number' && node.source && String(node.value) !== node.source) node.value = node.source;
    });
  }

  validate<Schema extends z.ZodType>(schema: Schema): z.output<Schema> {
    let result = schema.safeParse(this.#plain());
    if (result.error?.issues.filter((issue) => this.#mend(issue)).length) result = schema.safeParse(this.#plain());
    if (result.success) return result.data;
    const problems = result.error.issues.flatMap((issue) => this.#describe(issue));
    throw this.invalid(problems.slice(0, MOST_PROBLEMS).join('\n'));
  }

  /** Such as `sv.yaml, line 7, services[1].port`. */
  place(path: FieldPath): string {
    const place = this.#placeAt(this.#follow(path).offset);
    return path.length === 0 ? place : `${place}, ${printPath(path)}`;
  }

  #plain(): unknown {
    try {
      return this.#document.toJS() ?? {};
    } catch (error) {
      throw this.invalid(`${this.file}: ${sentenceOf(error)}`);
    }
  }

  #eachScalar(action: (node: Scalar) => void): void {
    visit(this.#document, { Scalar: (_key, node) => action(node) });
  }

  /** Reads a value as the type that its field wants: a port from a variable is text, and a token may be all digits. */
  #mend(issue: z.core.$ZodIssue): boolean {
    const { node } = this.#follow(issue.path);
    if (!isScalar(node)) return false;
    if (node.value === null) return this.#document.contents !== node && this.#deleteEmpty(issue.path);
    const text = typeof node.value === 'string' ? node.value.trim() : (node.source ?? '');
    if (issue.code === 'invalid_value') {
      node.value = issue.values.find((value) => String(value).toLowerCase() === text.toLowerCase()) ?? node.value;
    } else if (issue.code !== 'invalid_type') return false;
    else if (issue.expected === 'string') node.value = text;
    else if (issue.expected === 'number' && /^-?\d+(\.\d+)?$/.test(text)) node.value = Number(text);
    else if (issue.expected === 'boolean' && /^(true|yes|on)$/i.test(text)) node.value = true;
    else if (issue.expected === 'boolean' && /^(false|no|off)$/i.test(text)) node.value = false;
    else return false;
    return true;
  }

  /** A section whose lines are all commented out means the same as no section. */
  #deleteEmpty(path: FieldPath): boolean {
    const { node: parent } = this.#follow(path.slice(0, -1));
    return isMap(parent) && parent.delete(path.at(-1));
  }

  #describe(issue: z.core.$ZodIssue): string[] {
    if (issue.code === 'unrecognized_keys') {
      return issue.keys.map((key) => `${this.place([...issue.path, key])}: there is no such field.`);
    }
    const missing = issue.code === 'invalid_type' && this.#follow(issue.path).node === undefined;
    const problem = missing ? 'this field is required.' : sentenceOf(issue.message.replace(/^Invalid input: /, ''));
    return [`${this.place(issue.path)}: ${problem}`];
  }

  /** The node at `path`, and the offset of the last step that exists. */
  #follow(path: FieldPath): { node: Node | undefined; offset: number | undefined } {
    let node: unknown = this.#document.contents;
    let offset = this.#document.contents?.range?.[0];
    for (const step of path) {
      if (isAlias(node)) node = node.resolve(this.#document);
      const pair = isMap(node) ? node.items.find(({ key }) => String(key) === String(step)) : undefined;
      node = isSeq(node) ? node.items[Number(step)] : pair?.value;
      const marker = pair?.key ?? node;
      if (isNode(marker)) offset = marker.range?.[0];
    }
    return { node: isNode(node) ? node : undefined, offset };
  }

  #placeAt(offset: number | undefined): string {
    return `${this.file}, line ${Math.max(1, this.#lines.linePos(offset ?? 0).line)}`;
  }
}

function printPath(path: FieldPath): string {
  return path
    .map((step) => (typeof step === 'number' ? `[${step}]` : `.${String(step)}`))
    .join('')
    .replace(/^\./, '');
}
