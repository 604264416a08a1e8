// Why: on Express, Nest 11 resets the type of an error's response just before it calls `json()`, which would turn
// `application/problem+json` into plain JSON. So `json` is replaced, for that one response.
// Test: test/e2e/options.test.ts.

/** Runs `setType` just before this body is sent, or at once on Fastify. */
export function beforeJson(response: object, body: unknown, setType: () => void): void {
  const express = response as { json?(body: unknown): unknown };
  const { json } = express;
  if (json === undefined) return setType();
  express.json = (sent) => {
    if (sent === body) setType();
    return json.call(response, sent);
  };
}
