const cleanAndPreloaded = (service, port, count) => [
  [service, { service, port, count, seed: 1 }],
  [`${service}-preloaded`, { service, port, count, seed: 2, preloaded: true }],
];

/** How each NAME.pcap.gz in the folder above was made. */
export const RECORDINGS = new Map([
  ...cleanAndPreloaded('directory', 13890, 1500),
  ...cleanAndPreloaded('bank', 18081, 800),
  ...cleanAndPreloaded('tasks', 18082, 800),
]);
