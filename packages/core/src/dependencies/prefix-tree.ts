export interface TreeNode {
  /** The label of the edge that leads here; undefined at the root. */
  readonly label: string | undefined;
  /** The indexes of its children, by label. */
  readonly children: Map<string, number>;
  /** How many traces pass through it. */
  count: number;
}

/** The prefix tree acceptor of these traces, root first. It is flat because one trace can be very long. */
export function prefixTree(traces: Iterable<readonly string[]>): TreeNode[] {
  const root: TreeNode = { label: undefined, children: new Map(), count: 0 };
  const nodes = [root];
  for (const trace of traces) {
    let node = root;
    root.count++;
    for (const label of trace) {
      let index = node.children.get(label);
      if (index === undefined) {
        index = nodes.push({ label, children: new Map(), count: 0 }) - 1;
        node.children.set(label, index);
      }
      node = nodes[index] as TreeNode;
      node.count++;
    }
  }
  return nodes;
}
