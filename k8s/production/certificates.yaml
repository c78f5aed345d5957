apiVersion: cert-manager.io/v1
kind: Certificate
metadata:
  name: waymeet
spec:
  secretName: waymeet-tls
  dnsNames: [from-settings.invalid]
  issuerRef: { kind: ClusterIssuer, name: letsencrypt }
---
apiVersion: cert-manager.io/v1
kind: Certificate
metadata:
  name: waymeet-broker
spec:
  secretName: waymeet-broker-tls
  dnsNames: [from-settings.invalid]
  issuerRef: { kind: ClusterIssuer, name: letsencrypt }
