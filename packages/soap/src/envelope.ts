import { childrenOf, type Field, fieldNamed, type Message } from '@sv/core';
import { printXmlForm, shared, TEXT, withAttributesInForm, type XmlDocument, xmlFormOf } from '@sv/http';
import { printShell, type Shell, shellOf } from './shell.js';
import { versionNamed } from './version.js';

/** `operation`, `header` and `body`, or undefined if the document is not an envelope. */
export function readEnvelope({ margins, root }: XmlDocument, request: Message | undefined): Field[] | undefined {
  const version = root.name === 'Envelope' ? versionNamed(xmlFormOf(root.form)?.namespace) : undefined;
  const wholeBody = fieldNamed(childrenOf(root), 'Body');
  if (version === undefined || wholeBody === undefined) return undefined;
  const wholeHeader = fieldNamed(childrenOf(root), 'Header');
  const header = wholeHeader && withAttributesInForm(wholeHeader);
  const body = withAttributesInForm(wholeBody);
  const form = printShell({
    version,
    isPinned: (shellOf(request)?.version ?? version) !== version,
    envelope: withAttributesInForm(root).form ?? '',
    header: header?.form ?? '',
    body: body.form ?? '',
    margins,
  });
  const [blocks, entries] = [elementsOf(header), elementsOf(body)];
  const operation = operationField(entries[0] ? `{${xmlFormOf(entries[0].form)?.namespace}}${entries[0].name}` : '');
  const content = { name: 'body', value: entries, form };
  if (blocks.length === 0) return [operation, content];
  return [operation, { name: 'header', value: blocks.map(withPlainPassword) }, content];
}

export function envelopeOf(shell: Shell, blocks: readonly Field[], entries: readonly Field[]): XmlDocument {
  const value: Field[] = [{ name: 'Body', value: entries.map(outsideEnvelopeNamespace), form: shell.body }];
  if (blocks.length > 0 || shell.header !== '') {
    value.unshift({ name: 'Header', value: blocks.map(outsideEnvelopeNamespace), form: shell.header });
  }
  return { margins: shell.margins, root: { name: 'Envelope', value, form: shell.envelope } };
}

export const operationField: (value: string) => Field = shared((value) => ({ name: 'operation', value }));

export const UNQUALIFIED: string = printXmlForm({ prefix: '', namespace: '', markup: [] });

/** Only a Fault may inherit the envelope's namespace. */
function outsideEnvelopeNamespace(field: Field): Field {
  return field.name === 'Fault' || xmlFormOf(field.form) !== undefined ? field : { ...field, form: UNQUALIFIED };
}

function elementsOf(parent: Field | undefined): readonly Field[] {
  const children = childrenOf(parent);
  return fieldNamed(children, TEXT) === undefined ? children : children.filter(({ name }) => name !== TEXT);
}

/** Makes a WS-Security password one leaf, so that its Type is not taken for part of the secret. */
function withPlainPassword(field: Field): Field {
  if (typeof field.value === 'string') return field;
  if (field.name === 'Security' || field.name === 'UsernameToken') {
    return { ...field, value: field.value.map(withPlainPassword) };
  }
  if (field.name !== 'Password') return field;
  const password = withAttributesInForm(field);
  return { ...password, value: fieldNamed(childrenOf(password), TEXT)?.value ?? '' };
}
