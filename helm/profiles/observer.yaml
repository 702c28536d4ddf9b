# One peer that follows a network and serves reads, and never votes. Also set `chain` and
# `network.trustedPeers`, put the signed genesis in the Secret named here, and have those peers add
# this one's key to their allowed observers.
validators: 0
observers: 1

genesis:
  existingSecret: iroha-genesis

torii:
  autoscaling: { enabled: true, minReplicas: 2, maxReplicas: 16 }
reader:
  autoscaling: { enabled: true, minReplicas: 2, maxReplicas: 16 }
# An observer's planes hold no replicas: they read from the validators'.
sorafs:
  storage: { size: 1Gi }
da:
  storage: { size: 1Gi }
postgres:
  storage: { size: 200Gi }
