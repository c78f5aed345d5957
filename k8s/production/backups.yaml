apiVersion: barmancloud.cnpg.io/v1
kind: ObjectStore
metadata:
  name: waymeet-backups
spec:
  # Also about how long an erased person's keys outlive the erasure.
  retentionPolicy: 14d
  configuration:
    destinationPath: s3://waymeet-backups/
    endpointURL: https://s3.example.org
    s3Credentials:
      accessKeyId: { name: waymeet-backups, key: access-key-id }
      secretAccessKey: { name: waymeet-backups, key: secret-access-key }
    wal:
      compression: gzip
---
apiVersion: postgresql.cnpg.io/v1
kind: ScheduledBackup
metadata:
  name: waymeet-db
spec:
  cluster:
    name: waymeet-db
  # Seconds come first: daily at 02:30.
  schedule: 0 30 2 * * *
  immediate: true
  backupOwnerReference: self
  method: plugin
  pluginConfiguration:
    name: barman-cloud.cloudnative-pg.io
