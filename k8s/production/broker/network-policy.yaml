apiVersion: networking.k8s.io/v1
kind: NetworkPolicy
metadata:
  name: waymeet-broker
spec:
  podSelector:
    matchLabels: { app.kubernetes.io/name: waymeet-broker }
  policyTypes: [Ingress, Egress]
  ingress:
    - ports:
        - port: 8883
    - from:
        - podSelector:
            matchLabels: { app.kubernetes.io/name: waymeet }
      ports:
        - port: 1883
    - from:
        - podSelector:
            matchLabels: { app.kubernetes.io/name: waymeet-broker }
  egress:
    - ports:
        - { port: 53, protocol: UDP }
        - { port: 53, protocol: TCP }
    - to:
        - podSelector:
            matchLabels: { app.kubernetes.io/name: waymeet }
      ports:
        - port: 8080
    - to:
        - podSelector:
            matchLabels: { app.kubernetes.io/name: waymeet-broker }
