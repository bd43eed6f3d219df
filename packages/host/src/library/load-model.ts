import { open } from 'node:fs/promises';
import { fileURLToPath } from 'node:url';
import { readTextFile } from '@sv/capture';
import { type Model, parseModel } from '@sv/core';
import { hostError, messageOf } from '../errors.js';

const JSON_START = /^[\s\xef\xbb\xbf\xfe\xff]*\{/;
const MODEL_MARK = /"format"\s*:\s*"sv-model"/;

export function pathOf(file: string | URL): string {
  return file instanceof URL ? fileURLToPath(file) : file;
}

export async function loadModel(location: string | URL): Promise<Model> {
  const file = pathOf(location);
  if (!JSON_START.test((await startOf(file)) ?? '{')) {
    throw hostError('SV_MODEL_UNREADABLE', `${file} is not a model; if it is a recording, learn from it first.`);
  }
  return parseModel(parseJson(await readTextFile(file), file), file);
}

function parseJson(text: string, file: string): unknown {
  try {
    return JSON.parse(text);
  } catch (cause) {
    if (/^\s*\{[^\n]*"sv-trace"/.test(text.slice(0, 200))) {
      throw hostError('SV_MODEL_UNREADABLE', `${file} is a trace, not a model; learn from it first.`);
    }
    // The parser's own message may quote the file, which can be anything.
    const position =
      /position (\d+)/.exec(messageOf(cause))?.[1] ?? (/end of/.test(messageOf(cause)) ? text.length : '');
    const place = position === '' ? '' : `, line ${text.slice(0, Number(position)).split('\n').length}`;
    throw hostError('SV_MODEL_UNREADABLE', `${file}${place}: the model is not valid JSON, or is cut short.`, { cause });
  }
}

/** A model is the only input that is one JSON object with this mark, wherever a tool that sorts keys has moved it. */
export async function isModelFile(file: string): Promise<boolean> {
  const start = await startOf(file);
  if (start === undefined || !JSON_START.test(start)) return false;
  if (MODEL_MARK.test(start)) return true;
  if (/"sv-trace"|^[^{]*\{\s*"log"/.test(start)) return false;
  return MODEL_MARK.test(await readTextFile(file).catch(() => ''));
}

/** Without the zero bytes of UTF-16. Undefined if the file cannot be read, which its reader will explain. */
async function startOf(file: string): Promise<string | undefined> {
  const handle = await open(file).catch(() => undefined);
  try {
    const read = await handle?.read({ buffer: Buffer.alloc(4096), position: 0 });
    return read?.buffer.toString('latin1', 0, read.bytesRead).replaceAll('\0', '');
  } catch {
    return undefined;
  } finally {
    await handle?.close();
  }
}
