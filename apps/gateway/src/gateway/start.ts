import type { Log } from '@sv/host';
import { checkExposure, listenAdmin } from '../admin/listen.js';
import type { Codecs } from '../codecs.js';
import { UploadedServices } from '../uploads/uploaded-services.js';
import { Gateway, type GatewayOptions } from './gateway.js';

export interface Running {
  readonly gateway: Gateway;
  readonly adminUrl: string;
  stop(): Promise<void>;
}

export async function startGateway(options: GatewayOptions, codecs: Codecs, log: Log): Promise<Running> {
  checkExposure(options.admin);
  const gateway = await Gateway.load(options, codecs, log);
  const uploaded = new UploadedServices(gateway);
  // The admin port is taken first, so that no service that may choose its port takes it. Its requests wait for them.
  const opening = listenAdmin(options.admin, async () => {
    const [{ buildAdmin }] = await Promise.all([import('../admin/app.js'), listening]);
    return buildAdmin(gateway, uploaded);
  });
  const listening: Promise<void> = opening.then(() => gateway.listen()).then(() => uploaded.restore());
  // The admin API outlives the services, so that /ready can say that they are draining.
  const stop = async (): Promise<void> => {
    await gateway.close();
    await opening.then(
      (admin) => admin.close(),
      () => undefined,
    );
  };
  try {
    await listening;
  } catch (error) {
    await stop();
    throw error;
  }
  return { gateway, adminUrl: (await opening).url, stop };
}
