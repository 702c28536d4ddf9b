import { targetOf, valueOf } from './guest.fixture.js';
import { ask } from './traffic/peers.fixture.js';

export { GUEST_SERVER } from './guest.fixture.js';

/** Has the service `live`, which is a `GUEST_SERVER`, run some code. It is never sent twice. */
export async function runIn(rpc, code) {
  return valueOf((await ask(rpc, { method: 'POST', target: targetOf(code) })).text);
}
