import { fieldNamed, type Message } from '@sv/core';
import { printXmlForm, shared, sharedText, xmlFormOf } from '@sv/http';
import { SOAP_11, type Version, versionNamed } from './version.js';

/** How an envelope is spelled around its contents. It is kept in the form of `body`. */
export interface Shell {
  readonly version: Version;
  /** The service answered a request of the other version like this, so it must not be converted. */
  readonly isPinned: boolean;
  /** The forms of the three elements. `header` is empty if there was no Header. */
  readonly envelope: string;
  readonly header: string;
  readonly body: string;
  readonly margins: string;
}

/** One side of a service spells its envelopes alike, and comparing costs less than printing and looking up. */
let latest: { shell: Shell; form: string } | undefined;

export function printShell(shell: Shell): string {
  if (latest === undefined || !isSame(latest.shell, shell)) {
    const { isPinned, envelope, header, body, margins } = shell;
    latest = {
      shell,
      form: sharedText(`soap\n${isPinned ? 'pinned' : ''}\n${envelope}\n${header}\n${body}\n${margins}`),
    };
  }
  return latest.form;
}

function isSame(a: Shell, b: Shell): boolean {
  return (
    a.envelope === b.envelope &&
    a.header === b.header &&
    a.body === b.body &&
    a.margins === b.margins &&
    a.isPinned === b.isPinned
  );
}

/** Undefined if the message was not read from an envelope. */
export function shellOf(message: Message | undefined): Shell | undefined {
  const form = message && fieldNamed(message, 'body')?.form;
  return form?.startsWith('soap\n') ? parsed(form) : undefined;
}

export function newShell(version: Version): Shell {
  const { namespace } = version;
  return {
    version,
    isPinned: false,
    envelope: printXmlForm({ prefix: 'soap', namespace, markup: [['xmlns', 'soap', namespace]] }),
    header: '',
    body: printXmlForm({ prefix: 'soap', namespace, markup: [] }),
    margins: '<?xml version="1.0" encoding="utf-8"?>|',
  };
}

const parsed = shared((form): Shell => {
  const [, pinned, envelope = '', header = '', body = '', ...margins] = form.split('\n');
  const version = versionNamed(xmlFormOf(envelope)?.namespace) ?? SOAP_11;
  return { version, isPinned: pinned !== '', envelope, header, body, margins: margins.join('\n') };
});
