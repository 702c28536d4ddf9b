# Four validators that never share a node. It needs five nodes, so that one can be drained. Each
# must hold a whole validator and a share of the Toriis and readers: about 8 cores and 24 GiB.
# Set `chain`, and `genesis.adminPublicKey` or `genesis.manifest`, to keep the administrator's
# private key out of the cluster.
validators: 4

genesis:
  asset: { alias: '' }

scheduling:
  antiAffinity: required

torii:
  autoscaling: { enabled: true, minReplicas: 2, maxReplicas: 8 }
  resources:
    requests: { cpu: 500m, memory: 512Mi }
    limits: { memory: 1Gi }
sumeragi:
  resources:
    requests: { cpu: '1', memory: 2Gi }
    limits: { memory: 2Gi }
executor:
  resources:
    requests: { cpu: '1', memory: 4Gi }
    limits: { memory: 4Gi }
reader:
  autoscaling: { enabled: true, minReplicas: 2, maxReplicas: 8 }
  resources:
    requests: { cpu: 500m, memory: 512Mi }
    limits: { memory: 1Gi }
kura:
  resources:
    requests: { cpu: 500m, memory: 1Gi }
    limits: { memory: 1Gi }
postgres:
  storage: { size: 200Gi }
  parameters: { shared_buffers: 1GB, max_wal_size: 4GB }
  resources:
    requests: { cpu: '1', memory: 4Gi }
    limits: { memory: 4Gi }
nats:
  storage: { size: 10Gi }
  resources:
    requests: { cpu: 250m, memory: 1Gi }
    limits: { memory: 1Gi }
