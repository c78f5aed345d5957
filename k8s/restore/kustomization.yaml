# Production, with a Postgres that starts from the backups. It takes effect only where `waymeet-db` does not exist.
apiVersion: kustomize.config.k8s.io/v1beta1
kind: Kustomization
resources:
  - ../production
patches:
  - target: { kind: Cluster, name: waymeet-db }
    patch: |
      - op: replace
        path: /spec/bootstrap
        value:
          recovery: { source: lost, database: waymeet, owner: waymeet }
      - op: add
        path: /spec/externalClusters
        value:
          - name: lost
            plugin:
              name: barman-cloud.cloudnative-pg.io
              parameters: { barmanObjectName: waymeet-backups, serverName: waymeet-db }
      # The new cluster must archive to an empty folder.
      - op: add
        path: /spec/plugins/0/parameters/serverName
        value: waymeet-db-2
