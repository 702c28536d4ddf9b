import type { NatsAccess } from '../backends/nats-server.js';

const JOURNAL_SUBJECTS = 'iroha.v1.queue.>';

/** Deletes the stream that holds a peer's accepted transactions. */
export async function deleteJournal({ url, user, password }: NatsAccess): Promise<void> {
  const { connect } = await import('nats');
  const connection = await connect({ servers: url, user, pass: password, reconnect: false });
  try {
    const { streams } = await connection.jetstreamManager();
    for (const name of await streams.names(JOURNAL_SUBJECTS).next()) await streams.delete(name);
  } finally {
    await connection.close();
  }
}
