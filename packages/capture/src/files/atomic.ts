import { randomBytes } from 'node:crypto';
import { open, realpath, rename, rm, stat, writeFile } from 'node:fs/promises';
import path from 'node:path';
import { captureError, causeOf } from '../errors.js';

export type FileContent = string | Uint8Array | AsyncIterable<string | Uint8Array>;

/** Writes beside `file` and renames, so that a reader or a crash finds the old content or the new, never a part. */
export async function writeFileAtomic(file: string, content: FileContent): Promise<void> {
  try {
    const existing = await stat(file).catch(() => undefined);
    // A rename would replace a device or a pipe instead of writing to it.
    if (existing && !existing.isFile()) await writeFile(file, content);
    else await replace(existing ? await realpath(file) : file, content, existing?.mode);
  } catch (cause) {
    // Anything but a failed system call was thrown by `content`.
    throw (cause as NodeJS.ErrnoException).syscall === undefined ? cause : unwritable(file, cause);
  }
}

export function unwritable(file: string, cause: unknown): Error {
  return captureError('SV_FILE_UNWRITABLE', `Cannot write ${file}: ${causeOf(cause)}.`, { cause });
}

async function replace(file: string, content: FileContent, mode: number | undefined): Promise<void> {
  const draft = path.join(path.dirname(file), `.${path.basename(file)}.${randomBytes(6).toString('hex')}.tmp`);
  const handle = await open(draft, 'wx', mode);
  try {
    try {
      await writeFile(handle, content);
      await handle.sync();
    } finally {
      await handle.close();
    }
    await rename(draft, file);
  } catch (error) {
    await rm(draft, { force: true });
    throw error;
  }
}
