# Waymeet's nodes alone. They need a Postgres and the secret `waymeet`; see docs/deployment.md.
apiVersion: kustomize.config.k8s.io/v1beta1
kind: Kustomization
resources:
  - deployment.yaml
  - service.yaml
  - scaling.yaml
  - network-policy.yaml
configMapGenerator:
  - name: waymeet
    literals:
      # TLS ends at the gateway, and the network policy says who may connect.
      - WAYMEET_ALLOW_CLEARTEXT=true
      - WAYMEET_MQTT_LISTEN=off
      - WAYMEET_DRAIN_S=20
