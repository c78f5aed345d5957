apiVersion: postgresql.cnpg.io/v1
kind: Cluster
metadata:
  name: waymeet-db
spec:
  instances: 3
  imageName: ghcr.io/cloudnative-pg/postgresql:17-minimal-trixie
  bootstrap:
    initdb: { database: waymeet, owner: waymeet, dataChecksums: true }
  postgresql:
    # A commit waits for a standby, even if that stops writes, and only a standby that is known to have
    # every commit is promoted.
    synchronous:
      method: any
      number: 1
      dataDurability: required
      failoverQuorum: true
    parameters:
      synchronous_commit: "on"
      # For the autoscaler's ten nodes, with old and new ones overlapping in an upgrade.
      max_connections: "200"
      shared_buffers: 1GB
  primaryUpdateMethod: switchover
  # Waymeet never closes its connections unasked, so waiting for that only lengthens a restart.
  smartShutdownTimeout: 5
  affinity:
    podAntiAffinityType: required
    topologyKey: kubernetes.io/hostname
  resources:
    requests: { cpu: "1", memory: 4Gi }
    limits: { memory: 4Gi }
  storage:
    size: 100Gi
  plugins:
    - name: barman-cloud.cloudnative-pg.io
      isWALArchiver: true
      parameters:
        barmanObjectName: waymeet-backups
