import { MODES } from "./model";

/** The states from which an ending can be reached, going back along `sources`. */
function leadingTo(endings, sources) {
  const found = new Set(endings);
  for (const key of found) for (const source of sources.get(key) ?? []) found.add(source);
  return found;
}

/** Visits every state, breadth first, so the story of a fault is a shortest one. */
export function explore(model) {
  const cameFrom = new Map([[model.keyOf(model.initial), undefined]]);
  const calmSources = Object.fromEntries(MODES.map((mode) => [mode, new Map()]));
  const endings = new Map();
  function failure(fault, key) {
    const story = [];
    for (let step = cameFrom.get(key); step; step = cameFrom.get(step.key)) story.unshift(step.move);
    return { fault, story, states: cameFrom.size, outcomes: [] };
  }

  const queue = [model.initial];
  for (const state of queue) {
    const key = model.keyOf(state);
    const fault = model.faultOf(state);
    if (fault) return failure(fault, key);
    if (state.outcome) endings.set(key, state.outcome);
    for (const [move, next, calmIn = []] of model.movesOf(state)) {
      const nextKey = model.keyOf(next);
      for (const sources of calmIn.map((mode) => calmSources[mode]))
        (sources.get(nextKey) ?? sources.set(nextKey, []).get(nextKey)).push(key);
      if (cameFrom.has(nextKey)) continue;
      cameFrom.set(nextKey, { key, move });
      queue.push(next);
    }
  }

  // This also shows that no assumption of the model has stopped its time.
  for (const mode of MODES) {
    const canFinish = leadingTo(endings.keys(), calmSources[mode]);
    const stuck = [...cameFrom.keys()].find((key) => !canFinish.has(key));
    if (stuck) return failure(`from here a ${mode} cannot finish by itself`, stuck);
  }
  return {
    fault: undefined,
    story: [],
    states: cameFrom.size,
    outcomes: [...new Set(endings.values())].sort(),
  };
}
