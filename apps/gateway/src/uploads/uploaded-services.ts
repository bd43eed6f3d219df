import fs from 'node:fs/promises';
import path from 'node:path';
import { readTextFile, writeFileAtomic } from '@sv/capture';
import { type Model, parseModel } from '@sv/core';
import { z } from 'zod';
import { isFolderState } from '../config/schema.js';
import { gatewayError, messageOf } from '../errors.js';
import type { Gateway } from '../gateway/gateway.js';
import type { HostedService } from '../gateway/hosted-service.js';

/** It becomes a file name, so it has no dot and no separator. */
const NAME = /^[\p{L}\p{N}_][\p{L}\p{N}_ -]{0,63}$/u;
const SUFFIX = '.upload.json';

const savedSchema = z.object({
  format: z.literal('sv-upload'),
  version: z.literal(1),
  port: z.number().int().min(0).max(65_535),
  model: z.unknown(),
});

export interface Placement {
  readonly name: string;
  readonly replace?: boolean;
  readonly port?: number;
}

/** The services that came through the admin API, kept in a folder if the gateway has one. */
export class UploadedServices {
  readonly #folder: string | undefined;
  /** Changes take turns, so that two uploads of one name cannot both pass the checks. */
  #queue: Promise<unknown> = Promise.resolve();

  constructor(private readonly gateway: Gateway) {
    const { admin, state } = gateway.options;
    this.#folder = admin.uploads ?? (isFolderState(state) ? path.join(state, 'uploads.d') : undefined);
  }

  /** Starts the saved services. One that cannot start is logged, and does not hold up the others. */
  async restore(): Promise<void> {
    const folder = this.#folder;
    if (folder === undefined) return;
    const files = await fs.readdir(folder).catch((): string[] => []);
    for (const file of files.filter((name) => name.endsWith(SUFFIX)).sort()) {
      await this.#restoreOne(path.join(folder, file)).catch((error: unknown) => {
        this.gateway.log.error({ file, problem: messageOf(error) }, 'Could not start an uploaded service');
      });
    }
  }

  /** Throws if an upload could not be placed there. */
  check({ name, replace }: Placement): void {
    if (!NAME.test(name)) throw gatewayError('SV_SERVICE_NAME', `${JSON.stringify(name)} cannot name a service.`);
    const existing = this.gateway.find(name);
    if (existing) {
      requireUploaded(existing);
      if (!replace) throw gatewayError('SV_SERVICE_EXISTS', `There is already a service "${name}".`);
      return;
    }
    const limit = this.gateway.options.admin.maxUploadedServices;
    if (this.gateway.services.filter(({ origin }) => origin === 'upload').length >= limit) {
      throw gatewayError('SV_SERVICE_LIMIT', `This gateway takes at most ${limit} uploaded services.`);
    }
  }

  put(placement: Placement, model: Model): Promise<HostedService> {
    return this.#inTurn(async () => {
      this.check(placement);
      const existing = this.gateway.find(placement.name);
      const previous = existing?.service.model;
      existing?.swap(model);
      const hosted = existing ?? (await this.gateway.addUploaded(placement.name, model, { port: placement.port }));
      try {
        await this.#save(hosted);
      } catch (error) {
        if (previous) hosted.swap(previous);
        else await this.gateway.remove(hosted);
        throw error;
      }
      return hosted;
    });
  }

  remove(name: string): Promise<void> {
    return this.#inTurn(async () => {
      const hosted = this.gateway.named(name);
      requireUploaded(hosted);
      await this.gateway.remove(hosted);
      if (this.#folder) await fs.rm(path.join(this.#folder, name + SUFFIX), { force: true });
    });
  }

  #inTurn<Result>(work: () => Promise<Result>): Promise<Result> {
    const result = this.#queue.then(work);
    this.#queue = result.catch(() => undefined);
    return result;
  }

  async #save({ service, addresses }: HostedService): Promise<void> {
    if (this.#folder === undefined) return;
    const saved = { format: 'sv-upload', version: 1, port: addresses[0]?.port ?? 0, model: service.model };
    await fs.mkdir(this.#folder, { recursive: true });
    await writeFileAtomic(path.join(this.#folder, service.name + SUFFIX), JSON.stringify(saved));
  }

  async #restoreOne(file: string): Promise<void> {
    const name = path.basename(file, SUFFIX);
    this.check({ name });
    const saved = savedSchema.safeParse(JSON.parse(await readTextFile(file))).data;
    if (!saved) throw gatewayError('SV_UPLOAD_DAMAGED', `${file} is not an uploaded service of version 1.`);
    await this.gateway.addUploaded(name, parseModel(saved.model, file), { preferredPort: saved.port });
  }
}

function requireUploaded({ origin, service }: HostedService): void {
  if (origin === 'upload') return;
  throw gatewayError('SV_SERVICE_CONFIGURED', `The service "${service.name}" comes from a model file.`);
}
