export interface LeaseVolumeVariables {
  readonly dir: string;
  readonly mountPath: string;
}

/** The names of the environment variables that tell a replica where a volume is. */
export function leaseVolumeVariables(volumeName: string): LeaseVolumeVariables {
  const stem = `SORACLOUD_LEASE_VOLUME_${volumeName.toUpperCase().replaceAll('-', '_')}`;
  return { dir: `${stem}_DIR`, mountPath: `${stem}_MOUNT_PATH` };
}
