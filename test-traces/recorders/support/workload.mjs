// A workload is an async generator that yields the operation's name after each interaction.

/** Endless weighted choice among `{name: [weight, action]}`. An action of several interactions is a generator too. */
export async function* mix(random, actions) {
  const lots = Object.entries(actions).flatMap(([name, [weight]]) => Array(weight).fill(name));
  for (;;) {
    const name = random.pick(lots);
    const running = actions[name][1]();
    if (running[Symbol.asyncIterator]) yield* running;
    else yield running.then(() => name);
  }
}

/**
 * The records that a client is working on. Deleted ones stay for a while, so that they are asked for again;
 * old ones drop out, so that every record gets a few requests however long the run is.
 */
export class WorkingSet {
  #items = [];

  constructor(random, stranger, size = 8) {
    Object.assign(this, { random, stranger, size });
  }

  add(item) {
    this.#items.push(item);
    if (this.#items.length > this.size) this.#items.shift();
    return item;
  }

  /** Now and then, a record that the server has never heard of. */
  pick() {
    return this.#items.length === 0 || this.random.chance(0.04) ? this.stranger() : this.random.pick(this.#items);
  }
}

/** About 30% of the records that a run works on exist before it, when it starts preloaded. */
export function nextExisting(random, waiting) {
  return random.chance(0.3) ? waiting.pop() : undefined;
}
