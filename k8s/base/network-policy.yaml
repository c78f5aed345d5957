apiVersion: networking.k8s.io/v1
kind: NetworkPolicy
metadata:
  name: waymeet
spec:
  podSelector:
    matchLabels:
      app.kubernetes.io/name: waymeet
  policyTypes: [Ingress, Egress]
  ingress:
    - from:
        - namespaceSelector:
            matchLabels: { waymeet-gateway: "true" }
        - namespaceSelector:
            matchLabels: { waymeet-monitoring: "true" }
      ports:
        - port: 8080
  egress:
    - ports:
        - { port: 53, protocol: UDP }
        - { port: 53, protocol: TCP }
    # Feeds, push services, sign-in providers and mail. Anything at a private address needs a policy of its own.
    - to:
        - ipBlock:
            cidr: 0.0.0.0/0
            except: [10.0.0.0/8, 100.64.0.0/10, 169.254.0.0/16, 172.16.0.0/12, 192.168.0.0/16]
        - ipBlock:
            cidr: 2000::/3
      ports:
        - port: 80
        - port: 443
        - port: 465
        - port: 587
