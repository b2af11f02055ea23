import type { Bytes } from "../../vm/bytes";

const MAX_NODE_SIZE = 32;

/** In a branch, `keys[i]` is at most the first key under `items[i]`; `keys[0]` is never compared. */
export interface TreeNode<V> {
  /** Only the edit that made a node may change it in place. */
  readonly owner: object;
  readonly leaf: boolean;
  /** Replaced, never changed, so that copies of a node can share it. */
  keys: readonly Bytes[];
  items: (V | TreeNode<V>)[];
}

/** The first position from `low` on whose key is not below `key`. */
function lowerBound(keys: readonly Bytes[], key: Bytes, low: number): number {
  let high = keys.length;
  while (low < high) {
    const middle = (low + high) >> 1;
    if (keys[middle] < key) low = middle + 1;
    else high = middle;
  }
  return low;
}

function childFor(keys: readonly Bytes[], key: Bytes): number {
  const index = lowerBound(keys, key, 1);
  return keys[index] === key ? index : index - 1;
}

type Found<V> = { readonly key: Bytes; readonly value: V } | undefined;

function firstFrom<V>(node: TreeNode<V>, key: Bytes): Found<V> {
  const { keys, items } = node;
  if (node.leaf) {
    const index = lowerBound(keys, key, 0);
    return index < keys.length ? { key: keys[index], value: items[index] as V } : undefined;
  }
  let found: Found<V>;
  for (let i = childFor(keys, key); !found && i < keys.length; i++)
    found = firstFrom(items[i] as TreeNode<V>, key);
  return found;
}

function lastBefore<V>(node: TreeNode<V>, key: Bytes): Found<V> {
  const { keys, items } = node;
  if (node.leaf) {
    const index = lowerBound(keys, key, 0) - 1;
    return index >= 0 ? { key: keys[index], value: items[index] as V } : undefined;
  }
  let found: Found<V>;
  for (let i = childFor(keys, key); !found && i >= 0; i--) found = lastBefore(items[i] as TreeNode<V>, key);
  return found;
}

interface Finger<V> {
  readonly leaf: TreeNode<V>;
  readonly index: number;
}

const slotOf = (key: Bytes): number => key.charCodeAt(0) & 31;

/** An ordered map, as a copy-on-write B+ tree: `fork` takes constant time and shares every node. */
export class Tree<V> {
  private owner = {};
  /**
   * By a key's first byte, where `get` last looked. Most writes follow a read of their key, and each transaction
   * reads the head, an account and a contract again, so these need no search.
   */
  private readonly fingers: (Finger<V> | undefined)[] = [];
  /** What the running `set` or `delete` has replaced. */
  private replaced: V | undefined;

  constructor(private root: TreeNode<V> = { owner: {}, leaf: true, keys: [], items: [] }) {}

  fork(): Tree<V> {
    this.owner = {};
    return new Tree(this.root);
  }

  get(key: Bytes): V | undefined {
    const known = this.fingerAt(key);
    if (known) return known.leaf.items[known.index] as V;
    let leaf = this.root;
    while (!leaf.leaf) leaf = leaf.items[childFor(leaf.keys, key)] as TreeNode<V>;
    const index = lowerBound(leaf.keys, key, 0);
    if (leaf.keys[index] !== key) return undefined;
    this.fingers[slotOf(key)] = { leaf, index };
    return leaf.items[index] as V;
  }

  /** The first entry, or if `descending` the last, with `start <= key < end`. */
  seek(start: Bytes, end: Bytes, descending: boolean): Found<V> {
    const found = descending ? lastBefore(this.root, end) : firstFrom(this.root, start);
    return found && (descending ? found.key >= start : found.key < end) ? found : undefined;
  }

  forEach(visit: (key: Bytes, value: V) => void, node = this.root): void {
    node.items.forEach((item, i) =>
      node.leaf ? visit(node.keys[i], item as V) : this.forEach(visit, item as TreeNode<V>),
    );
  }

  /** Returns the value that it replaces, as `delete` does. */
  set(key: Bytes, value: V): V | undefined {
    const known = this.fingerAt(key);
    if (known) return this.replace(known.leaf, known.index, value);
    this.replaced = undefined;
    const root = (this.root = this.own(this.root));
    const right = this.insert(root, key, value);
    if (right)
      this.root = { owner: this.owner, leaf: false, keys: ["", right.keys[0]], items: [root, right] };
    return this.replaced;
  }

  delete(key: Bytes): V | undefined {
    this.replaced = undefined;
    this.root = this.own(this.root);
    this.remove(this.root, key);
    while (!this.root.leaf && this.root.items.length === 1) this.root = this.root.items[0] as TreeNode<V>;
    return this.replaced;
  }

  /** A leaf of an earlier edit may have been replaced by its copy. */
  private fingerAt(key: Bytes): Finger<V> | undefined {
    const finger = this.fingers[slotOf(key)];
    return finger?.leaf.owner === this.owner && finger.leaf.keys[finger.index] === key ? finger : undefined;
  }

  private replace({ items }: TreeNode<V>, index: number, value: V): V {
    this.replaced = items[index] as V;
    items[index] = value;
    return this.replaced;
  }

  private own(node: TreeNode<V>): TreeNode<V> {
    const { owner } = this;
    return node.owner === owner
      ? node
      : { owner, leaf: node.leaf, keys: node.keys, items: node.items.slice() };
  }

  private ownChild(node: TreeNode<V>, index: number): TreeNode<V> {
    const child = node.items[index] as TreeNode<V>;
    return child.owner === this.owner ? child : (node.items[index] = this.own(child));
  }

  /** Returns the upper half of `node` if it had to split. */
  private insert(node: TreeNode<V>, key: Bytes, value: V): TreeNode<V> | undefined {
    let index: number;
    let item: V | TreeNode<V> = value;
    if (node.leaf) {
      index = lowerBound(node.keys, key, 0);
      if (node.keys[index] === key) return void this.replace(node, index, value);
    } else {
      index = childFor(node.keys, key);
      const right = this.insert(this.ownChild(node, index++), key, value);
      if (!right) return undefined;
      [key, item] = [right.keys[0], right];
    }
    const keys = (node.keys = node.keys.toSpliced(index, 0, key));
    const items = (node.items = node.items.toSpliced(index, 0, item));
    if (keys.length <= MAX_NODE_SIZE) return undefined;
    const half = keys.length >> 1;
    node.keys = keys.slice(0, half);
    node.items = items.slice(0, half);
    return { owner: this.owner, leaf: node.leaf, keys: keys.slice(half), items: items.slice(half) };
  }

  /** Nodes are dropped when empty and never merged, so there are never more leaves than keys. */
  private remove(node: TreeNode<V>, key: Bytes): void {
    const index = node.leaf ? lowerBound(node.keys, key, 0) : childFor(node.keys, key);
    if (!node.leaf) {
      const child = this.ownChild(node, index);
      this.remove(child, key);
      if (child.keys.length > 0) return;
    } else if (node.keys[index] === key) this.replaced = node.items[index] as V;
    else return;
    node.keys = node.keys.toSpliced(index, 1);
    node.items = node.items.toSpliced(index, 1);
  }
}
