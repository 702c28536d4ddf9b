# Four validators that never share a node. It needs five nodes, so that one can be drained. Each
# must hold a whole validator and a share of the other pods: about 8 cores and 32 GiB.
# Set `chain`, and `genesis.adminPublicKey` or `genesis.manifest`, to keep the administrator's
# private key out of the cluster.
validators: 4

genesis:
  asset: { alias: '' }

scheduling:
  antiAffinity: required

# A young generation of 64 MiB cuts the time spent collecting garbage, and takes three times that.
torii:
  nodeOptions: --max-semi-space-size=64
  autoscaling: { enabled: true, minReplicas: 2, maxReplicas: 8 }
  resources:
    requests: { cpu: 500m, memory: 768Mi }
    limits: { memory: 1280Mi }
sumeragi:
  nodeOptions: --max-semi-space-size=64
  resources:
    requests: { cpu: '1', memory: 2304Mi }
    limits: { memory: 2304Mi }
executor:
  nodeOptions: --max-semi-space-size=64
  resources:
    requests: { cpu: '1', memory: 4Gi }
    limits: { memory: 4Gi }
reader:
  nodeOptions: --max-semi-space-size=64
  autoscaling: { enabled: true, minReplicas: 2, maxReplicas: 8 }
  resources:
    requests: { cpu: 500m, memory: 768Mi }
    limits: { memory: 1280Mi }
kura:
  nodeOptions: --max-semi-space-size=64
  resources:
    requests: { cpu: 500m, memory: 1280Mi }
    limits: { memory: 1280Mi }
sorafs:
  storage: { size: 200Gi }
  resources:
    requests: { cpu: 250m, memory: 1Gi }
    limits: { memory: 1Gi }
da:
  storage: { size: 200Gi }
  resources:
    requests: { cpu: 250m, memory: 1536Mi }
    limits: { memory: 1536Mi }
soradns:
  replicas: 2
  resources:
    requests: { cpu: 100m, memory: 256Mi }
    limits: { memory: 512Mi }
soracloud:
  replicas: 2
  resources:
    requests: { cpu: 250m, memory: 512Mi }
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
