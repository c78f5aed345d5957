apiVersion: monitoring.coreos.com/v1
kind: PodMonitor
metadata:
  name: waymeet
spec:
  selector:
    matchLabels: { app.kubernetes.io/name: waymeet }
  jobLabel: app.kubernetes.io/name
  podMetricsEndpoints:
    - { port: http, interval: 15s }
---
apiVersion: monitoring.coreos.com/v1
kind: PodMonitor
metadata:
  name: waymeet-db
spec:
  selector:
    matchLabels: { cnpg.io/cluster: waymeet-db }
  jobLabel: cnpg.io/cluster
  podMetricsEndpoints:
    - { port: metrics, interval: 30s }
