// The last step of the build, so that a built checkout starts a network without a download.
import { findNatsServer } from '@iroha-ts/localnet/backends';

try {
  await findNatsServer();
} catch (error) {
  console.error(`Built, but a local network cannot start yet: ${error.message}`);
}
