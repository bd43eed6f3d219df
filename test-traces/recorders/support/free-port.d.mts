/** The port itself if it is free (otherwise it rejects), or for 0 a free one that this process has not had yet. */
export function freePort(wanted?: number): Promise<number>;
