import { integerField, textField, z } from '@iroha-ts/platform';

const folderField = textField.regex(
  /^(?!\/(app|dev|lease|proc|run|sys|tmp)(\/|$))(\/(?!\.\.?(\/|$))[^/]+)+$/,
  'expected an absolute path outside /app, /dev, /lease, /proc, /run, /sys and /tmp',
);

export const bubblewrapSection = z.strictObject({
  /** The user and group that replicas run as when the service is root. Nothing else should use it. */
  user_id: integerField(1, 2 ** 31 - 1).default(60_900),
  /** Further folders of the host that replicas see, read-only. */
  folders: z.array(folderField).default([]),
  /** The most that a replica gets, whatever it asks for. The peer needs some of the machine's too. */
  max_tasks: integerField(16, 0xffff).default(1024),
  /** Between two looks at a replica's memory and disk. */
  watch_interval_ms: integerField(50, 3_600_000).default(1000),
});

export type BubblewrapSettings = z.output<typeof bubblewrapSection>;
