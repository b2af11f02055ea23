/** Visits every state, breadth first, so the story of a fault is a shortest one. */
export function explore(model) {
  const cameFrom = new Map([[model.keyOf(model.initial), undefined]]);
  const outcomes = new Set();
  const storyOf = (key) => {
    const story = [];
    for (let step = cameFrom.get(key); step; step = cameFrom.get(step.key)) story.unshift(step.move);
    return story;
  };
  for (let level = [model.initial]; level.length > 0;) {
    const nextLevel = [];
    for (const state of level) {
      const key = model.keyOf(state);
      const fault = model.faultOf(state) ?? (model.isStuck(state) ? "it waits for ever" : undefined);
      if (fault) return { fault, story: storyOf(key), states: cameFrom.size, outcomes: [] };
      if (state.outcome) outcomes.add(state.outcome);
      for (const [move, next] of model.movesOf(state)) {
        const nextKey = model.keyOf(next);
        if (cameFrom.has(nextKey)) continue;
        cameFrom.set(nextKey, { key, move });
        nextLevel.push(next);
      }
    }
    level = nextLevel;
  }
  return { fault: undefined, story: [], states: cameFrom.size, outcomes: [...outcomes].sort() };
}
