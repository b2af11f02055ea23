// With one file only, jest would use no workers.
/* global test, expect */
test("this runs in a worker", () => expect(process.env.JEST_WORKER_ID && process.send).toBeDefined());
