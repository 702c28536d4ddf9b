import { joinPrefix } from '../routes.js';
import type { Findings, ManifestPair } from './findings.js';
import { routePathProblem } from './paths.js';

const pathAt = (at: number): string => `service.handlers[${at}]`;

/** Of a deterministic service. */
export function checkHandlers({ container, service }: ManifestPair, found: Findings): void {
  const { handlers, route } = service;
  if (handlers.length === 0) {
    found.add('service.handlers', 'a DeterministicService needs at least one handler');
  }
  found.distinct(
    (at) => `${pathAt(at)}.handler_name`,
    handlers.map(({ handler_name }) => handler_name),
  );
  found.distinct(
    (at) => `${pathAt(at)}.route_path`,
    handlers.map(({ route_path }) => (route_path === null ? null : joinPrefix(route_path))),
  );
  handlers.forEach(({ class: kind, entrypoint, route_path, mailbox }, at) => {
    const path = pathAt(at);
    if (kind === 'PrivateUpdate') found.refuse(`${path}.class`, 'PrivateUpdate handlers');
    if (kind === 'Update' && !container.capabilities.allow_state_writes) {
      found.add(`${path}.class`, "an Update needs the container's capabilities.allow_state_writes");
    }
    if (entrypoint === '') found.add(`${path}.entrypoint`, "must name the contract's entry point");
    if (route_path !== null) {
      found.add(`${path}.route_path`, route ? routePathProblem(route_path) : 'needs a route');
    }
    if (!mailbox) return;
    if (kind === 'Asset' || kind === 'Query') found.add(`${path}.mailbox`, 'is only for updates');
    for (const field of [
      'max_pending_messages',
      'max_message_bytes',
      'retention_blocks',
    ] as const) {
      if (mailbox[field] === 0) found.add(`${path}.mailbox.${field}`, 'must not be zero');
    }
  });
}
