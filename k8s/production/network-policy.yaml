# Adds to the base's policy.
apiVersion: networking.k8s.io/v1
kind: NetworkPolicy
metadata:
  name: waymeet-connections
spec:
  podSelector:
    matchLabels: { app.kubernetes.io/name: waymeet }
  policyTypes: [Ingress, Egress]
  ingress:
    - from:
        - podSelector:
            matchLabels: { app.kubernetes.io/name: waymeet-broker }
      ports:
        - port: 8080
  egress:
    - to:
        - podSelector:
            matchLabels: { cnpg.io/cluster: waymeet-db }
      ports:
        - port: 5432
    - to:
        - podSelector:
            matchLabels: { app.kubernetes.io/name: waymeet-broker }
      ports:
        - port: 1883
---
# Egress is open: Postgres's pods need the Kubernetes API and the object store, whose addresses vary.
apiVersion: networking.k8s.io/v1
kind: NetworkPolicy
metadata:
  name: waymeet-db
spec:
  podSelector:
    matchLabels: { cnpg.io/cluster: waymeet-db }
  policyTypes: [Ingress]
  ingress:
    - from:
        - podSelector:
            matchLabels: { app.kubernetes.io/name: waymeet }
      ports:
        - port: 5432
    # Replication, and the status port that the operator and the other instances ask.
    - from:
        - podSelector:
            matchLabels: { cnpg.io/cluster: waymeet-db }
        - namespaceSelector:
            matchLabels: { kubernetes.io/metadata.name: cnpg-system }
      ports:
        - port: 5432
        - port: 8000
    - from:
        - namespaceSelector:
            matchLabels: { waymeet-monitoring: "true" }
      ports:
        - port: 9187
